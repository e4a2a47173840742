# Single roots, integer roots, strata and varieties.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: double-root
    task: check-root
    f: x*(x^2+y^3)
    root: -1
    expect:
      multiplicity: 2
    note: Singular

  - name: simple-root
    task: check-root
    f: x*(x^2+y^3)
    root: -5/9
    expect:
      multiplicity: 1
    note: Singular

  - name: no-root
    task: check-root
    f: x*(x^2+y^3)
    root: -1/2
    expect:
      multiplicity: 0
    note: Singular

  - name: local-root
    task: check-root
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    root: -5/3
    at: [1, 0, 0]
    expect:
      multiplicity: 0
    note: Levandovskyy and Martín-Morales 2012, Example 5.1

  - name: slowest-root-of-3.3
    task: check-root
    f: (x*z+y)*(x^4+y^5+x*y^4)
    root: -31/24
    expect:
      multiplicity: 1
    note: Levandovskyy and Martín-Morales 2012, Example 3.3, where it took 47 minutes

  - name: root-of-a-bound-only
    task: check-root
    f: z^5+x^7*y^6+x^6*y^5*z
    root: -1/5
    expect:
      multiplicity: 0
    note: the operators of order 2 alone leave this false root

  - name: minors-quadruple-root
    task: check-root
    f: ((x7*x12-x8*x11)-(x6*x12-x8*x10)+(x6*x11-x7*x10))*((x7*x12-x8*x11)-(x12-x8)+(x11-x7))*((x6*x12-x8*x10)-(x12-x8)+(x10-x6))*((x6*x11-x7*x10)-(x11-x7)+(x10-x6))
    root: -1
    expect:
      multiplicity: 4
    note: Levandovskyy and Martín-Morales 2012, Example 4.4 gives at least 4; castling x*y*z*(x+y+z) gives exactly 4

  - name: integer-roots-fermat
    task: integer-roots
    f: x^3+y^3+z^3
    expect:
      roots: {-1: 2, -2: 1}
    note: Singular

  - name: intersection-homology
    task: integer-roots
    f: z^7+(x^2*z+y^3)*(x^3+y^2*z)
    reduced: true
    expect:
      roots: {-1: 2}
    note: Levandovskyy and Martín-Morales 2012, Example 4.6; Singular

  - name: minors-minimal-integer-root
    task: integer-roots
    f: (x2*(x7*x12-x8*x11)-x3*(x6*x12-x8*x10)+x4*(x6*x11-x7*x10))*(x1*(x7*x12-x8*x11)-x3*(x5*x12-x8*x9)+x4*(x5*x11-x7*x9))*(x1*(x6*x12-x8*x10)-x2*(x5*x12-x8*x9)+x4*(x5*x10-x6*x9))*(x1*(x6*x11-x7*x10)-x2*(x5*x11-x7*x9)+x3*(x5*x10-x6*x9))
    multiplicities: false
    expect:
      minimal: -1
    note: Levandovskyy and Martín-Morales 2012, Example 4.1

  - name: umbrella-strata
    task: stratify
    f: x^2-y^2*z
    expect:
      bfunctions: [{}, {-1: 1}, {-1: 2}, {-1: 2, -3/2: 1}]
    note: Risa/Asir

  - name: oaku-strata
    task: stratify
    f: y*(x^3-y^2*z^2)
    expect:
      bfunctions: [{}, {-1: 1}, {-5/6: 1, -1: 1, -7/6: 1}, {-5/9: 1, -7/9: 1, -8/9: 1, -1: 2,
        -10/9: 1, -11/9: 1, -13/9: 1}, {-5/9: 1, -7/9: 1, -5/6: 1, -8/9: 1, -1: 2, -10/9: 1,
        -7/6: 1, -11/9: 1, -13/9: 1}]
    note: Risa/Asir

  - name: heart-strata
    task: stratify
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    expect:
      bfunctions: [{}, {-1: 1}, {-2/3: 1, -1: 2, -4/3: 1}, {-2/3: 1, -1: 2, -4/3: 1, -5/3: 1},
        {-1: 1, -4/3: 1, -5/3: 1}]
    note: Levandovskyy and Martín-Morales 2012, Example 5.1

  - name: strata-of-3.3
    task: stratify
    f: (x*z+y)*(x^4+y^5+x*y^4)
    expect:
      bfunctions: [{}, {-1: 1}, {-1: 2}, {-3/8: 1, -5/12: 1, -11/24: 1, -13/24: 1, -7/12: 1,
        -5/8: 1, -17/24: 1, -3/4: 1, -19/24: 1, -7/8: 1, -11/12: 1, -23/24: 1, -1: 2, -25/24: 1,
        -13/12: 1, -9/8: 1, -29/24: 1, -5/4: 1, -31/24: 1}]
    note: Levandovskyy and Martín-Morales 2012, Example 5.3

  - name: variety-point
    task: bfunction
    f: [x^2, y^3]
    expect:
      roots: {-5/6: 1, -7/6: 1, -4/3: 1, -3/2: 1, -5/3: 1, -2: 1}
    note: Macaulay2; Singular prints these shifted by the codimension

  - name: variety-axes
    task: bfunction
    f: [x*y, y*z, x*z]
    expect:
      roots: {-3/2: 1, -2: 2}
    note: Macaulay2, Singular

  - name: variety-curve
    task: bfunction
    f: [x^2-y^3, y^2-z^3]
    expect:
      roots: {-4/3: 1, -25/18: 1, -29/18: 1, -5/3: 1, -31/18: 1, -11/6: 1, -35/18: 1, -2: 1,
        -37/18: 1, -13/6: 1, -41/18: 1}
    note: Macaulay2
