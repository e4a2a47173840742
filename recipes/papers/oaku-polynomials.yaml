# The tables and examples of Oaku 1997b, section 8, by the algorithms of Oaku 1997a and 1997b.
# Add `--method oaku` to run the papers' own route.
version: 1
jobs:
  - name: table-1-row-1
    task: bfunction
    f: x^5+y^5
    expect:
      roots: {-2/5: 1, -3/5: 1, -4/5: 1, -1: 2, -6/5: 1, -7/5: 1, -8/5: 1}

  - name: table-1-row-2
    task: bfunction
    f: x^5+x^3*y^3+y^5
    expect:
      roots: {-2/5: 1, -3/5: 1, -4/5: 1, -1: 2, -6/5: 1, -7/5: 1}

  - name: table-1-row-3
    task: bfunction
    f: x^3+y^3+z^3
    expect:
      roots: {-1: 2, -4/3: 1, -5/3: 1, -2: 1}

  - name: table-1-row-4
    task: bfunction
    f: x^3+y^3+z^3+x*y*z+x^2*y^2*z^2
    expect:
      roots: {-1: 2, -4/3: 1, -5/3: 1, -2: 1}

  - name: table-1-row-5
    task: bfunction
    f: x^6+y^4+z^3
    expect:
      roots: {-3/4: 1, -11/12: 1, -1: 2, -13/12: 1, -7/6: 1, -5/4: 1, -4/3: 1, -17/12: 1, -3/2: 1,
        -19/12: 1, -5/3: 1, -7/4: 1, -11/6: 1, -23/12: 1, -2: 1, -25/12: 1, -9/4: 1}

  - name: table-1-row-6
    task: bfunction
    f: x^4+y^4+z^3+x*y*z
    expect:
      roots: {-1: 3, -5/4: 1, -4/3: 1, -3/2: 1, -5/3: 1, -7/4: 1}

  - name: table-2-row-1
    task: bfunction
    f: x^3+y^2*z^2
    expect:
      roots: {-5/6: 2, -1: 1, -7/6: 2, -4/3: 1, -5/3: 1}

  - name: table-2-row-2
    task: bfunction
    f: x^4+x^3+y^3*z^3+y^2*z^2
    at: [0, 0, 0]
    expect:
      roots: {-5/6: 2, -1: 1, -7/6: 2, -4/3: 1, -5/3: 1}

  - name: table-2-row-3
    task: bfunction
    f: (x^3-y^2*z^2)^2
    expect:
      roots: {-5/12: 2, -1/2: 1, -7/12: 2, -2/3: 1, -5/6: 1, -11/12: 2, -1: 1, -13/12: 2, -7/6: 1,
        -4/3: 1}

  - name: table-2-row-4
    task: bfunction
    f: x^5-y^2*z^2
    expect:
      roots: {-7/10: 2, -9/10: 2, -1: 1, -11/10: 2, -6/5: 1, -13/10: 2, -7/5: 1, -8/5: 1, -9/5: 1}

  - name: table-2-row-5
    task: bfunction
    f: x^5-y^2*z^3
    expect:
      roots: {-8/15: 1, -7/10: 1, -11/15: 1, -13/15: 1, -9/10: 1, -14/15: 1, -1: 1, -16/15: 1,
        -11/10: 1, -17/15: 1, -6/5: 1, -19/15: 1, -13/10: 1, -7/5: 1, -22/15: 1, -8/5: 1, -9/5: 1}

  - name: table-2-row-6
    task: bfunction
    f: x^3+y^3-3*x*y*z
    expect:
      roots: {-1: 3, -4/3: 1, -5/3: 1}

  - name: table-2-row-7
    task: bfunction
    f: x^3+y^3+z^3-3*x*y*z
    expect:
      roots: {-1: 3}

  - name: table-2-row-8
    task: bfunction
    f: y*(x^5-y^2*z^2)
    expect:
      roots: {-7/15: 1, -3/5: 1, -7/10: 1, -11/15: 1, -4/5: 1, -13/15: 1, -9/10: 1, -14/15: 1,
        -1: 2, -16/15: 1, -11/10: 1, -17/15: 1, -6/5: 1, -19/15: 1, -13/10: 1, -7/5: 1, -23/15: 1}

  - name: table-2-row-9
    task: bfunction
    f: y*(x^3-y^2*z^2)
    expect:
      roots: {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1, -7/6: 1, -11/9: 1, -13/9: 1}

  - name: table-2-row-10
    task: bfunction
    f: y*((y+1)*x^3-y^2*z^2)
    expect:
      roots: {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1, -7/6: 1, -11/9: 1, -13/9: 1,
        -3/2: 1}

  - name: parameter
    task: bfunction
    f: x^4+y^4+z^2+a*x*y*z
    params: [a]
    expect:
      roots: {-1: 2, -5/4: 1, -3/2: 1, -7/4: 1, -2: 1}
      exceptional: [a^2-8, a^2+8]

  - name: parameter-special
    task: bfunction
    f: x^4+y^4+z^2+a*x*y*z
    field: a^2-8
    expect:
      roots: {-1: 3, -3/2: 1}

  - name: annihilator
    task: annihilator
    f: y*(x^5-y^2*z^2)
    expect:
      generators: [-2*x*Dx+10*y*Dy-15*z*Dz, y*Dy-z*Dz-s, -2*y^2*z*Dx-5*x^4*Dz]

  - name: localization
    task: localize
    f: y*(x^5-y^2*z^2)

  - name: localization-cycle
    task: characteristic
    module: {job: localization}
    expect:
      multiplicities: [3, 2, 1, 1, 1, 1]

  - name: cohomology
    task: local-cohomology
    support: [y*(x^5-y^2*z^2)]
    expect:
      degrees: [1]

  - name: cohomology-cycle
    task: characteristic
    module: {job: cohomology, degree: 1}
    expect:
      multiplicities: [3, 2, 1, 1, 1]
