# Small global b-functions, among them the tables of Oaku 1997b.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: unit
    task: bfunction
    f: 7
    vars: [x]
    expect:
      roots: {}
    note: definition

  - name: smooth
    task: bfunction
    f: x^2+y^2+1
    vars: [x, y]
    expect:
      roots: {-1: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: power
    task: bfunction
    f: x^3
    vars: [x]
    expect:
      roots: {-1/3: 1, -2/3: 1, -1: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: two-points
    task: bfunction
    f: x*(x-1)^2
    vars: [x]
    expect:
      roots: {-1/2: 1, -1: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: monomial
    task: bfunction
    f: x^2*y^3
    vars: [x, y]
    expect:
      roots: {-1/3: 1, -1/2: 1, -2/3: 1, -1: 2}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: cusp
    task: bfunction
    f: x^2+y^3
    vars: [x, y]
    expect:
      roots: {-5/6: 1, -1: 1, -7/6: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: lm-2.2
    task: bfunction
    f: x*(x^2+y^3)
    vars: [x, y]
    expect:
      roots: {-5/9: 1, -7/9: 1, -8/9: 1, -1: 2, -10/9: 1, -11/9: 1, -13/9: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: lm-4.3
    task: bfunction
    f: x^2*z+y^3
    vars: [x, y, z]
    expect:
      roots: {-5/6: 1, -1: 1, -7/6: 1, -4/3: 1, -5/3: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: conjugate-cusps
    task: bfunction
    f: (x^2-2)^2+y^3
    vars: [x, y]
    expect:
      roots: {-5/6: 1, -1: 1, -7/6: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: cusp-and-node
    task: bfunction
    f: y^2-x^3*(x-1)^2
    vars: [x, y]
    expect:
      roots: {-5/6: 1, -1: 2, -7/6: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: double-cusp
    task: bfunction
    f: (x^2+y^3)^2
    vars: [x, y]
    expect:
      roots: {-5/12: 1, -1/2: 1, -7/12: 1, -11/12: 1, -1: 1, -13/12: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: umbrella
    task: bfunction
    f: x^2-y^2*z
    vars: [x, y, z]
    expect:
      roots: {-1: 2, -3/2: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: fermat-curve
    task: bfunction
    f: x^5+y^5
    vars: [x, y]
    expect:
      roots: {-2/5: 1, -3/5: 1, -4/5: 1, -1: 2, -6/5: 1, -7/5: 1, -8/5: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: fermat-curve-deformed
    task: bfunction
    f: x^5+x^3*y^3+y^5
    vars: [x, y]
    expect:
      roots: {-2/5: 1, -3/5: 1, -4/5: 1, -1: 2, -6/5: 1, -7/5: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: fermat-cubic
    task: bfunction
    f: x^3+y^3+z^3
    vars: [x, y, z]
    expect:
      roots: {-1: 2, -4/3: 1, -5/3: 1, -2: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: fermat-cubic-deformed
    task: bfunction
    f: x^3+y^3+z^3+x*y*z+x^2*y^2*z^2
    vars: [x, y, z]
    expect:
      roots: {-1: 2, -4/3: 1, -5/3: 1, -2: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: brieskorn-6-4-3
    task: bfunction
    f: x^6+y^4+z^3
    vars: [x, y, z]
    expect:
      roots: {-3/4: 1, -11/12: 1, -1: 2, -13/12: 1, -7/6: 1, -5/4: 1, -4/3: 1, -17/12: 1, -3/2: 1,
        -19/12: 1, -5/3: 1, -7/4: 1, -11/6: 1, -23/12: 1, -2: 1, -25/12: 1, -9/4: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: t-4-4-3
    task: bfunction
    f: x^4+y^4+z^3+x*y*z
    vars: [x, y, z]
    expect:
      roots: {-1: 3, -5/4: 1, -4/3: 1, -3/2: 1, -5/3: 1, -7/4: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-1
    task: bfunction
    f: x^3+y^2*z^2
    vars: [x, y, z]
    expect:
      roots: {-5/6: 2, -1: 1, -7/6: 2, -4/3: 1, -5/3: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-2
    task: bfunction
    f: (x^3-y^2*z^2)^2
    vars: [x, y, z]
    expect:
      roots: {-5/12: 2, -1/2: 1, -7/12: 2, -2/3: 1, -5/6: 1, -11/12: 2, -1: 1, -13/12: 2, -7/6: 1,
        -4/3: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-3
    task: bfunction
    f: x^5-y^2*z^2
    vars: [x, y, z]
    expect:
      roots: {-7/10: 2, -9/10: 2, -1: 1, -11/10: 2, -6/5: 1, -13/10: 2, -7/5: 1, -8/5: 1, -9/5: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-4
    task: bfunction
    f: x^5-y^2*z^3
    vars: [x, y, z]
    expect:
      roots: {-8/15: 1, -7/10: 1, -11/15: 1, -13/15: 1, -9/10: 1, -14/15: 1, -1: 1, -16/15: 1,
        -11/10: 1, -17/15: 1, -6/5: 1, -19/15: 1, -13/10: 1, -7/5: 1, -22/15: 1, -8/5: 1, -9/5: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-5
    task: bfunction
    f: x^3+y^3-3*x*y*z
    vars: [x, y, z]
    expect:
      roots: {-1: 3, -4/3: 1, -5/3: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-6
    task: bfunction
    f: x^3+y^3+z^3-3*x*y*z
    vars: [x, y, z]
    expect:
      roots: {-1: 3}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-7
    task: bfunction
    f: y*(x^5-y^2*z^2)
    vars: [x, y, z]
    expect:
      roots: {-7/15: 1, -3/5: 1, -7/10: 1, -11/15: 1, -4/5: 1, -13/15: 1, -9/10: 1, -14/15: 1,
        -1: 2, -16/15: 1, -11/10: 1, -17/15: 1, -6/5: 1, -19/15: 1, -13/10: 1, -7/5: 1, -23/15: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-8
    task: bfunction
    f: y*(x^3-y^2*z^2)
    vars: [x, y, z]
    expect:
      roots: {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1, -7/6: 1, -11/9: 1, -13/9: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: oaku-9
    task: bfunction
    f: y*((y+1)*x^3-y^2*z^2)
    vars: [x, y, z]
    expect:
      roots: {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1, -7/6: 1, -11/9: 1, -13/9: 1,
        -3/2: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: heart
    task: bfunction
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    vars: [x, y, z]
    expect:
      roots: {-2/3: 1, -1: 2, -4/3: 1, -5/3: 1}
    note: Risa/Asir, Singular bfctAnn

  - name: got-1
    task: bfunction
    f: x^3-y^2*z^2-w^2
    vars: [x, y, z, w]
    expect:
      roots: {-1: 1, -4/3: 2, -5/3: 2, -11/6: 1, -13/6: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: det3
    task: bfunction
    f: a*e*k-a*g*j-b*d*k+b*g*h+c*d*j-c*e*h
    vars: [a, b, c, d, e, g, h, j, k]
    expect:
      roots: {-1: 1, -2: 1, -3: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: quartic-discriminant
    task: bfunction
    f: 16*a^4*c-4*a^3*b^2-128*a^2*c^2+144*a*b^2*c-27*b^4+256*c^3
    vars: [a, b, c]
    expect:
      roots: {-3/4: 1, -5/6: 1, -1: 2, -7/6: 1, -5/4: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: sunrise
    task: bfunction
    f: x*y+y*z+x*z+(x*y+y*z+x*z)*(x+y+z)-5*x*y*z
    vars: [x, y, z]
    expect:
      roots: {-1: 1, -3/2: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: tt43
    task: bfunction
    f: x^4+y^4+z^4-(x*y*z)^3
    vars: [x, y, z]
    expect:
      roots: {-3/4: 1, -1: 2, -5/4: 1, -3/2: 1, -7/4: 1, -2: 1, -9/4: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn

  - name: reiffen-4-5
    task: bfunction
    f: x^4+y^5+x*y^4
    vars: [x, y]
    expect:
      roots: {-9/20: 1, -11/20: 1, -13/20: 1, -7/10: 1, -17/20: 1, -9/10: 1, -19/20: 1, -1: 1,
        -21/20: 1, -11/10: 1, -23/20: 1, -13/10: 1, -27/20: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: two-cusps
    task: bfunction
    f: (x^2+y^3)*(x^3+y^2)
    vars: [x, y]
    expect:
      roots: {-1/2: 2, -7/10: 1, -9/10: 1, -1: 2, -11/10: 1, -13/10: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: quasi-ordinary-4-6-5-base
    task: bfunction
    f: z^4+x^6*y^5
    vars: [x, y, z]
    expect:
      roots: {-5/12: 1, -9/20: 1, -7/12: 1, -13/20: 1, -2/3: 1, -7/10: 1, -3/4: 1, -5/6: 1,
        -17/20: 1, -9/10: 1, -11/12: 1, -19/20: 1, -1: 2, -21/20: 1, -13/12: 1, -11/10: 1,
        -23/20: 1, -7/6: 1, -5/4: 1, -13/10: 1, -4/3: 1, -27/20: 1, -17/12: 1, -3/2: 1, -31/20: 1,
        -19/12: 1, -7/4: 1}
    note: Risa/Asir, Singular bfctAnn, Singular bfct

  - name: fermat-quintic-deformed
    task: bfunction
    f: x^5+y^5+z^5+w^5+x*y*z*w
    vars: [x, y, z, w]
    expect:
      roots: {-1: 4, -6/5: 2, -7/5: 2, -8/5: 2, -9/5: 2, -2: 1, -11/5: 1, -12/5: 1}
    note: Singular bernstein, Risa/Asir, Singular bfctAnn, Singular bfct

  - name: got-2
    task: bfunction
    f: x^3+z^4+y^3*w+w^8
    vars: [x, y, z, w]
    expect:
      roots: {-1: 2, -9/8: 1, -5/4: 1, -31/24: 1, -4/3: 1, -11/8: 1, -17/12: 1, -35/24: 1, -3/2: 1,
        -37/24: 1, -19/12: 1, -13/8: 1, -5/3: 1, -41/24: 1, -7/4: 1, -43/24: 1, -11/6: 1, -15/8: 1,
        -23/12: 1, -47/24: 1, -2: 1, -49/24: 1, -25/12: 1, -17/8: 1, -13/6: 1, -53/24: 1, -9/4: 1,
        -55/24: 1, -7/3: 1, -19/8: 1, -29/12: 1, -59/24: 1, -5/2: 1, -61/24: 1, -31/12: 1,
        -21/8: 1, -8/3: 1, -65/24: 1, -11/4: 1, -23/8: 1, -3: 1}
    note: Singular bernstein

  - name: cusp-reduced
    task: bfunction
    f: x^2+y^3
    reduced: true
    expect:
      roots: {-5/6: 1, -7/6: 1}
    note: definition
