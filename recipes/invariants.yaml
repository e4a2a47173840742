# Invariants that follow from b-functions.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: lct-cusp
    task: lct
    f: x^2+y^3
    expect:
      lct: 5/6
    note: Macaulay2

  - name: lct-cusp-and-line
    task: lct
    f: (x^2+y^3)*(x-y)
    expect:
      lct: 5/8
    note: Macaulay2

  - name: lct-ideal
    task: lct
    f: [x^3, x*y, y^4]
    expect:
      lct: 1
    note: Macaulay2

  - name: jumps-e6
    task: jumping-numbers
    f: x^3+y^4
    expect:
      numbers: [7/12, 5/6, 11/12, 1]
      ideals: [[x, y], [x, y^2], [x^2, x*y, y^2], [x^3+y^4]]
    note: Macaulay2

  - name: jumps-cusp-and-line
    task: jumping-numbers
    f: (x^2+y^3)*(x-y)
    expect:
      numbers: [5/8, 7/8, 1]
    note: Macaulay2

  - name: jumps-ideal
    task: jumping-numbers
    f: [x^2, y^3]
    expect:
      numbers: [5/6]
    note: Macaulay2

  - name: e8-is-rational
    task: lct
    f: x^2+y^3+z^5
    expect:
      minimal_exponent: 31/30
      rational_singularities: true
    note: Macaulay2

  - name: elliptic-is-not
    task: lct
    f: x^2+y^3+z^6
    expect:
      minimal_exponent: 1
      rational_singularities: false
    note: Macaulay2

  - name: spectrum-reiffen
    task: spectrum
    f: x^4+y^5+x*y^4
    at: [0, 0]
    expect:
      milnor: 12
      spectrum: {9/20: 1, 13/20: 1, 7/10: 1, 17/20: 1, 9/10: 1, 19/20: 1, 21/20: 1, 11/10: 1,
        23/20: 1, 13/10: 1, 27/20: 1, 31/20: 1}
    note: Singular, whose numbers are these minus 1

  - name: spectrum-two-cusps
    task: spectrum
    f: (x^2+y^3)*(x^3+y^2)
    at: [0, 0]
    expect:
      milnor: 11
      spectrum: {1/2: 1, 7/10: 2, 9/10: 2, 1: 1, 11/10: 2, 13/10: 2, 3/2: 1}
    note: Singular, whose numbers are these minus 1

  - name: three-lines
    task: bs-ideal
    f: [x, y, x+y]
    expect:
      generators: [(s1+1)*(s2+1)*(s3+1)*(s1+s2+s3+2)*(s1+s2+s3+3)*(s1+s2+s3+4)]
    note: Singular

  - name: line-and-cusp
    task: bs-ideal
    f: [y, x^2+y^3]
    vars: [x, y]
    expect:
      generators: [(s1+1)*(s2+1)*(2*s1+6*s2+5)*(2*s1+6*s2+7)*(2*s1+6*s2+9)*(2*s1+6*s2+11)]
    note: Singular

  - name: torus
    task: de-rham
    f: x*y
    expect:
      betti: [1, 2, 1]
    note: Macaulay2

  - name: triangle
    task: de-rham
    f: x*y*(x+y-1)
    expect:
      betti: [1, 3, 3]
    note: Macaulay2

  - name: affine-cubic
    task: de-rham
    f: x^3+y^3-1
    expect:
      betti: [1, 1, 4]
    note: Macaulay2

  - name: cubic-cone
    task: de-rham
    f: x^3+y^3+z^3
    expect:
      betti: [1, 1, 2, 2]
    note: Macaulay2

  - name: four-planes
    task: de-rham
    f: x*y*z*(x+y+z)
    expect:
      betti: [1, 4, 6, 3]
    note: Macaulay2
