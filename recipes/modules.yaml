# D-modules by generators and relations, with the examples of Oaku 1996 and 1997b.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: fat-point
    task: weight-bfunction
    module: [x^2, y^2]
    vars: [x, y]
    weights: [1, 1]
    expect:
      roots: {-2: 1, -3: 1, -4: 1}
    note: Macaulay2

  - name: bessel
    task: weight-bfunction
    module: [x^2*Dx^2+x*Dx+x^2-4]
    vars: [x]
    weights: [1]
    expect:
      roots: {2: 1, -2: 1}
    note: Macaulay2

  - name: irrational-roots
    task: weight-bfunction
    module: [x^2*Dx^2-1]
    vars: [x]
    weights: [1]
    expect:
      roots: {}
      factors: {s^2-s-1: 1}
    note: Macaulay2

  - name: appell-origin
    task: weight-bfunction
    module: [x*Dx*(x*Dx+y*Dy+2)-x*(x*Dx+y*Dy+2)*(x*Dx-3),
        y*Dy*(x*Dx+y*Dy+2)-y*(x*Dx+y*Dy+2)*(y*Dy-2), (x-y)*Dx*Dy+2*Dx-3*Dy]
    vars: [x, y]
    weights: [1, 2]
    expect:
      roots: {0: 1, -2: 1, -7: 1}
    note: Macaulay2

  - name: appell-axis
    task: weight-bfunction
    module: [x*Dx*(x*Dx+y*Dy+2)-x*(x*Dx+y*Dy+2)*(x*Dx-3),
        y*Dy*(x*Dx+y*Dy+2)-y*(x*Dx+y*Dy+2)*(y*Dy-2), (x-y)*Dx*Dy+2*Dx-3*Dy]
    vars: [x, y]
    weights: [1, 0]
    expect:
      roots: {0: 1, -4: 1}
    note: Macaulay2

  - name: cusp-axis
    task: weight-bfunction
    module: [3*x*Dx+2*y*Dy+6, 3*y^2*Dx-2*x*Dy]
    vars: [x, y]
    weights: [1, 0]
    expect:
      roots: {0: 1, -2/3: 1, -4/3: 1}
    note: Macaulay2

  - name: rank-two
    task: weight-bfunction
    module: [[x*Dx-1, -1], [Dy, 0], [0, x*Dx-1], [0, Dy]]
    vars: [x, y]
    weights: [1, 0]
    expect:
      roots: {1: 2}
    note: Macaulay2

  - name: rank-two-section
    task: weight-bfunction
    module: [[x*Dx-1, -1], [Dy, 0], [0, x*Dx-1], [0, Dy]]
    vars: [x, y]
    weights: [1, 0]
    section: [0, 1]
    expect:
      roots: {1: 1}
    note: direct derivation

  - name: not-specializable
    task: weight-bfunction
    module: [t*Dt-x]
    vars: [t, x]
    weights: [1, 0]
    expect:
      exists: false
    note: direct derivation

  - name: two-sheets
    task: weight-bfunction
    module: [t*Dt-x, x*(x-1)]
    vars: [t, x]
    weights: [1, 0]
    expect:
      roots: {1: 1, 0: 1}
    note: direct derivation

  - name: one-sheet
    task: weight-bfunction
    module: [t*Dt-x, x*(x-1)]
    vars: [t, x]
    weights: [1, 0]
    at: [0, 1]
    expect:
      roots: {1: 1}
    note: direct derivation

  - name: section-of-O
    task: bfunction
    f: x^2+y^3
    section: x
    expect:
      roots: {-1: 1, -11/6: 1, -13/6: 1}
    note: Macaulay2

  - name: f2-on-u1
    task: bfunction
    f: y^2-z^3
    vars: [x, y, z]
    module: [x^2-y^3, 3*x*Dx+2*y*Dy+6, 3*y^2*Dx+2*x*Dy, Dz]
    at: [0, 0, 0]
    expect:
      roots: {-1/12: 1, -5/12: 1, -7/12: 1, -5/6: 1, -11/12: 1, -1: 1, -7/6: 1}
    note: Oaku 1996, Example 5.3

  - name: f1-on-u2
    task: bfunction
    f: x^2-y^3
    vars: [x, y, z]
    module: [y^2-z^3, 3*y*Dy+2*z*Dz+6, 3*z^2*Dy+2*y*Dz, Dx]
    at: [0, 0, 0]
    expect:
      roots: {-7/18: 1, -11/18: 1, -13/18: 1, -5/6: 1, -17/18: 1, -1: 1, -19/18: 1, -7/6: 1,
        -23/18: 1}
    note: Oaku 1996, Example 5.3

  - name: restrict-appell
    task: restrict
    module: [x*Dx*(x*Dx+y*Dy+2)-x*(x*Dx+y*Dy+2)*(x*Dx-3),
        y*Dy*(x*Dx+y*Dy+2)-y*(x*Dx+y*Dy+2)*(y*Dy-2), (x-y)*Dx*Dy+2*Dx-3*Dy]
    vars: [x, y]
    along: [x, y]
    expect:
      dimensions: [1, 0, 0]
    note: Macaulay2

  - name: restrict-delta
    task: restrict
    module: [x, y]
    vars: [x, y]
    along: [x, y]
    expect:
      dimensions: [0, 0, 1]
    note: Macaulay2

  - name: restrict-cusp
    task: restrict
    module: [3*x*Dx+2*y*Dy+6, 3*y^2*Dx-2*x*Dy]
    vars: [x, y]
    along: [x, y]
    expect:
      dimensions: [0, 0, 0]
    note: Macaulay2

  - name: restrict-rank-two
    task: restrict
    module: [[x*Dx-1, -1], [Dy, 0], [0, x*Dx-1], [0, Dy]]
    vars: [x, y]
    along: [x, y]
    expect:
      dimensions: [1, 1, 0]
    note: Macaulay2

  - name: integrate-cusp
    task: integrate
    module: [3*x*Dx+2*y*Dy+6, 3*y^2*Dx-2*x*Dy]
    vars: [x, y]
    along: [x, y]
    expect:
      dimensions: [0, 1, 1]
    note: Macaulay2

  - name: appell-invariants
    task: characteristic
    module: [x*Dx*(x*Dx+y*Dy+2)-x*(x*Dx+y*Dy+2)*(x*Dx-3),
        y*Dy*(x*Dx+y*Dy+2)-y*(x*Dx+y*Dy+2)*(y*Dy-2), (x-y)*Dx*Dy+2*Dx-3*Dy]
    vars: [x, y]
    expect:
      holonomic: true
      rank: 3
      singular_locus: [x*y*(x-1)*(y-1)*(x-y)]
    note: Macaulay2

  - name: not-holonomic
    task: characteristic
    module: [Dx]
    vars: [x, y]
    expect:
      holonomic: false
    note: direct derivation

  - name: localized
    task: localize
    f: y*(x^5-y^2*z^2)
    vars: [x, y, z]
    note: Oaku 1997b, last section

  - name: localized-cycle
    task: characteristic
    module: {job: localized}
    expect:
      multiplicities: [3, 2, 1, 1, 1, 1]
    note: Oaku 1997b, last section; Macaulay2

  - name: hypersurface
    task: local-cohomology
    support: [y*(x^5-y^2*z^2)]
    vars: [x, y, z]
    expect:
      degrees: [1]
    note: Oaku 1997b, Theorem 24

  - name: hypersurface-cycle
    task: characteristic
    module: {job: hypersurface, degree: 1}
    expect:
      multiplicities: [3, 2, 1, 1, 1]
    note: Oaku 1997b, last section; Macaulay2

  - name: space-curve
    task: local-cohomology
    support: [x^2-y^3, y^2-z^3]
    vars: [x, y, z]
    expect:
      degrees: [2]
    note: Oaku 1996, Example 5.3

  - name: plane-and-line
    task: local-cohomology
    support: [x*z, y*z]
    vars: [x, y, z]
    expect:
      degrees: [1, 2]
    note: Mayer-Vietoris

  - name: two-planes
    task: local-cohomology
    support: [x*z, x*w, y*z, y*w]
    vars: [x, y, z, w]
    expect:
      degrees: [2, 3]
    note: Mayer-Vietoris

  - name: torsion-module
    task: local-cohomology
    support: [x]
    vars: [x, y]
    module: [x, Dy]
    expect:
      degrees: [0]
    note: direct derivation
