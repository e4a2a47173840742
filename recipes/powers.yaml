# Annihilators, local b-functions and parameters, with the examples of Oaku 1997a and 1997b.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: annihilator-lm-2.2
    task: annihilator
    f: x*(x^2+y^3)
    expect:
      generators: [3*x*y^2*Dx-y^3*Dy-3*x^2*Dy, 3*x*Dx+2*y*Dy-9*s]
    note: Levandovskyy and Martín-Morales 2012, Example 2.2

  - name: annihilator-reiffen
    task: annihilator
    f: x^4+y^5+x*y^4
    vars: [x, y]
    expect:
      generators: [4*x^2*Dx+5*x*y*Dx+3*x*y*Dy+4*y^2*Dy-16*x*s-20*y*s,
        16*x*y^2*Dx+4*y^3*Dx+12*y^3*Dy-125*x*y*Dx-4*x^2*Dy+5*x*y*Dy-100*y^2*Dy-64*y^2*s+500*y*s,
        16*y^3*Dx^2-16*y^3*Dx*Dy+125*x*y*Dx^2-35*x*y*Dx*Dy+100*y^2*Dx*Dy+12*x^2*Dy^2-2*x*y*Dy^2-24*y^2*Dy^2-256*x*y*Dx*s-144*x*y*Dx-36*y^2*Dx-192*y^2*Dy*s-108*y^2*Dy+2000*x*Dx*s+1070*x*Dx-500*y*Dx*s+125*y*Dx-64*x*Dy*s-38*x*Dy+1720*y*Dy*s+827*y*Dy+1024*y*s^2+576*y*s-8000*s^2-4280*s]
    note: Singular, Macaulay2

  - name: annihilator-oaku
    task: annihilator
    f: y*(x^5-y^2*z^2)
    vars: [x, y, z]
    expect:
      generators: [y*Dy-z*Dz-s, 2*x*Dx+5*z*Dz-10*s, 5*x^4*Dz+2*y^2*z*Dx]
    note: Singular, Macaulay2

  - name: cusp-inverse
    task: annihilator
    f: x^2+y^3
    vars: [x, y]
    power: -1
    expect:
      generators: [3*x*Dx+2*y*Dy+6, 3*y^2*Dx-2*x*Dy]
    note: Singular, Macaulay2

  - name: cusp-itself
    task: annihilator
    f: x^2+y^3
    vars: [x, y]
    power: 1
    expect:
      generators: [Dx*Dy, 3*x*Dx+2*y*Dy-6, Dy^3-3*Dx^2]
    note: Singular, Macaulay2

  - name: reiffen-inverse
    task: annihilator
    f: x^4+y^5+x*y^4
    vars: [x, y]
    power: -1
    expect:
      generators: [4*x^2*Dx+5*x*y*Dx+3*x*y*Dy+4*y^2*Dy+16*x+20*y,
        16*x*y^2*Dx+4*y^3*Dx+12*y^3*Dy-125*x*y*Dx-4*x^2*Dy+5*x*y*Dy-100*y^2*Dy+64*y^2-500*y,
        16*y^3*Dx^2-16*y^3*Dx*Dy+125*x*y*Dx^2-35*x*y*Dx*Dy+100*y^2*Dx*Dy+12*x^2*Dy^2-2*x*y*Dy^2-24*y^2*Dy^2+112*x*y*Dx-36*y^2*Dx+84*y^2*Dy-930*x*Dx+625*y*Dx+26*x*Dy-893*y*Dy+448*y-3720]
    note: Singular, Macaulay2

  - name: quadric-inverse
    task: annihilator
    f: x^2+y^2+z^2+w^2
    vars: [x, y, z, w]
    power: -1
    expect:
      generators: [w*Dz-z*Dw, w*Dy-y*Dw, Dx^2+Dy^2+Dz^2+Dw^2, w*Dx-x*Dw, x*Dx+y*Dy+z*Dz+w*Dw+2]
    note: Singular, Macaulay2

  - name: operator-cusp
    task: operator
    f: x^2+y^3
    expect:
      roots: {-5/6: 1, -1: 1, -7/6: 1}
    note: the operator is not unique, so check its identity

  - name: operator-reiffen
    task: operator
    f: x^4+y^5+x*y^4
    expect:
      roots: {-9/20: 1, -11/20: 1, -13/20: 1, -7/10: 1, -17/20: 1, -9/10: 1, -19/20: 1, -1: 1,
        -21/20: 1, -11/10: 1, -23/20: 1, -13/10: 1, -27/20: 1}
    note: the operator is not unique, so check its identity

  - name: operator-local
    task: operator
    f: y^2-x^3*(x-1)^2
    vars: [x, y]
    at: [1, 0]
    expect:
      roots: {-1: 2}
    note: needs a denominator

  - name: local-origin
    task: bfunction
    f: y*((y+1)*x^3-y^2*z^2)
    vars: [x, y, z]
    at: [0, 0, 0]
    expect:
      roots: {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1, -7/6: 1, -11/9: 1, -13/9: 1}
    note: Risa/Asir

  - name: local-elsewhere
    task: bfunction
    f: y*((y+1)*x^3-y^2*z^2)
    vars: [x, y, z]
    at: [0, -1, 0]
    expect:
      roots: {-5/6: 1, -1: 1, -7/6: 1, -3/2: 1}
    note: Risa/Asir

  - name: local-smooth
    task: bfunction
    f: x^2+y^3
    at: [1, -1]
    expect:
      roots: {-1: 1}
    note: definition

  - name: local-off
    task: bfunction
    f: x^2+y^3
    at: [1, 1]
    expect:
      roots: {}
    note: definition

  - name: local-two-cusps
    task: bfunction
    f: (x^2+y^3)*(x^3+y^2)
    at: [0, 0]
    expect:
      roots: {-1/2: 2, -7/10: 1, -9/10: 1, -1: 2, -11/10: 1, -13/10: 1}
    note: Risa/Asir

  - name: heart-tip
    task: bfunction
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    at: [0, 0, 1]
    expect:
      roots: {-1: 1, -4/3: 1, -5/3: 1}
    note: Levandovskyy and Martín-Morales 2012, Example 5.1

  - name: heart-rim
    task: bfunction
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    at: [1, 0, 0]
    expect:
      roots: {-2/3: 1, -1: 2, -4/3: 1}
    note: Levandovskyy and Martín-Morales 2012, Example 5.1

  - name: heart-complex-points
    task: bfunction
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    along: [19*x^2+1, 171*y^2-80, z]
    expect:
      roots: {-2/3: 1, -1: 2, -4/3: 1, -5/3: 1}
    note: Levandovskyy and Martín-Morales 2012, Example 5.1

  - name: parameter-generic
    task: bfunction
    f: x^4+y^4+z^2+a*x*y*z
    params: [a]
    expect:
      roots: {-1: 2, -5/4: 1, -3/2: 1, -7/4: 1, -2: 1}
    note: Singular; the exceptional values include the roots of a^4-64

  - name: parameter-special
    task: bfunction
    f: x^4+y^4+z^2+a*x*y*z
    field: a^2+8
    expect:
      roots: {-1: 3, -3/2: 1}
    note: Singular

  - name: parameter-jump
    task: bfunction
    f: x^4+y^5+a*x^2*y^3
    params: [a]
    expect:
      roots: {-9/20: 1, -11/20: 1, -13/20: 1, -7/10: 1, -17/20: 1, -9/10: 1, -19/20: 1, -1: 1,
        -21/20: 1, -11/10: 1, -23/20: 1, -13/10: 1, -27/20: 1}
    note: Risa/Asir at a = 1; at a = 0 the root -11/20 becomes -31/20
