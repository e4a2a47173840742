# The numbered examples of Levandovskyy and Martín-Morales 2012.
# Example 2.13 is about a localization of the ring, and computes nothing.
version: 1
jobs:
  - name: example-2.2
    task: check-root
    f: x*(x^2+y^3)
    factor: (s+1)*(s+5/9)*(s+8/9)*(s+10/9)*(s+7/9)*(s+11/9)*(s+13/9)
    test: saturation
    expect:
      covers: true

  - name: example-3.3
    task: bfunction
    f: (x*z+y)*(x^4+y^5+x*y^4)
    bound: {resolution: [5, 18, 24]}
    expect:
      roots: {-3/8: 1, -5/12: 1, -11/24: 1, -13/24: 1, -7/12: 1, -5/8: 1, -17/24: 1, -3/4: 1,
        -19/24: 1, -7/8: 1, -11/12: 1, -23/24: 1, -1: 2, -25/24: 1, -13/12: 1, -9/8: 1, -29/24: 1,
        -5/4: 1, -31/24: 1}

  - name: example-3.6
    task: bfunction
    f: z^4+x^6*y^5+x^5*y^4*z
    at: [0, 0, 0]
    bound: {equivalent: z^4+x^6*y^5}
    expect:
      roots: {-5/12: 1, -9/20: 1, -1/2: 1, -11/20: 1, -7/12: 1, -13/20: 1, -2/3: 1, -7/10: 1,
        -3/4: 1, -5/6: 1, -17/20: 1, -9/10: 1, -11/12: 1, -19/20: 1, -1: 2, -21/20: 1, -13/12: 1,
        -11/10: 1, -23/20: 1, -7/6: 1, -5/4: 1, -13/10: 1, -4/3: 1, -27/20: 1, -17/12: 1}

  - name: example-3.7
    task: bfunction
    f: z^6+x^4*z+y^5+x*y^4
    bound: {monodromy: (t^5-1)*(t^6-1)*(t^120-1)}
    expect:
      roots: {-23/40: 1, -71/120: 1, -3/5: 1, -73/120: 1, -37/60: 1, -77/120: 1, -13/20: 1,
        -79/120: 1, -27/40: 1, -41/60: 1, -83/120: 1, -43/60: 1, -29/40: 1, -89/120: 1, -91/120: 1,
        -31/40: 1, -47/60: 1, -4/5: 1, -97/120: 1, -49/60: 1, -33/40: 1, -101/120: 1, -17/20: 1,
        -103/120: 1, -53/60: 1, -107/120: 1, -109/120: 1, -37/40: 1, -113/120: 1, -19/20: 1,
        -39/40: 1, -59/60: 1, -119/120: 1, -1: 1, -121/120: 1, -61/60: 1, -41/40: 1, -21/20: 1,
        -127/120: 1, -43/40: 1, -131/120: 1, -133/120: 1, -67/60: 1, -137/120: 1, -23/20: 1,
        -139/120: 1, -47/40: 1, -71/60: 1, -143/120: 1, -6/5: 1, -73/60: 1, -49/40: 1, -149/120: 1,
        -151/120: 1, -51/40: 1, -77/60: 1, -157/120: 1, -79/60: 1, -53/40: 1, -161/120: 1,
        -27/20: 1, -163/120: 1, -83/60: 1, -167/120: 1, -7/5: 1, -169/120: 1, -57/40: 1,
        -173/120: 1, -29/20: 1, -59/40: 1, -89/60: 1, -179/120: 1, -181/120: 1, -91/60: 1,
        -61/40: 1, -31/20: 1, -187/120: 1}

  - name: example-4.1
    task: integer-roots
    f: (x2*(x7*x12-x8*x11)-x3*(x6*x12-x8*x10)+x4*(x6*x11-x7*x10))*(x1*(x7*x12-x8*x11)-x3*(x5*x12-x8*x9)+x4*(x5*x11-x7*x9))*(x1*(x6*x12-x8*x10)-x2*(x5*x12-x8*x9)+x4*(x5*x10-x6*x9))*(x1*(x6*x11-x7*x10)-x2*(x5*x11-x7*x9)+x3*(x5*x10-x6*x9))
    multiplicities: false
    expect:
      minimal: -1

  - name: example-4.3
    task: slice-bound
    f: x^2*z+y^3
    slice: z
    expect:
      divisor: {-5/6: 1, -1: 1, -7/6: 1}

  - name: example-4.4
    task: check-root
    f: ((x7*x12-x8*x11)-(x6*x12-x8*x10)+(x6*x11-x7*x10))*((x7*x12-x8*x11)-(x12-x8)+(x11-x7))*((x6*x12-x8*x10)-(x12-x8)+(x10-x6))*((x6*x11-x7*x10)-(x11-x7)+(x10-x6))
    factor: (s+1/2)*(s+3/2)*(s+3/4)*(s+5/4)
    expect:
      divides: true

  - name: example-4.4-quadruple
    task: check-root
    f: ((x7*x12-x8*x11)-(x6*x12-x8*x10)+(x6*x11-x7*x10))*((x7*x12-x8*x11)-(x12-x8)+(x11-x7))*((x6*x12-x8*x10)-(x12-x8)+(x10-x6))*((x6*x11-x7*x10)-(x11-x7)+(x10-x6))
    root: -1
    expect:
      multiplicity: 4

  - name: example-4.6
    task: integer-roots
    f: z^7+(x^2*z+y^3)*(x^3+y^2*z)
    locus: true
    expect:
      locus: [x, y, z]

  - name: example-5.1
    task: stratify
    f: (x^2+9/4*y^2+z^2-1)^3-x^2*z^3-9/80*y^2*z^3
    expect:
      bfunctions: [{}, {-1: 1}, {-2/3: 1, -1: 2, -4/3: 1}, {-2/3: 1, -1: 2, -4/3: 1, -5/3: 1},
        {-1: 1, -4/3: 1, -5/3: 1}]

  - name: example-5.3
    task: stratify
    f: (x*z+y)*(x^4+y^5+x*y^4)
    root: -1
    expect:
      bfunctions: [{}, {-1: 1}, {-1: 2}]
    note: the root -1 alone, whose strata are the paper's

  - name: example-5.4-f
    task: stratify
    f: z^4+x^6*y^5

  - name: example-5.4-g
    task: stratify
    f: z^4+x^6*y^5+x^5*y^4*z

  - name: example-6.2
    task: relative-bfunction
    f: (x1*x3+x2)*(x1^7-x2^7)
    expect:
      beta: {-1/4: 1, -3/8: 1, -1/2: 1, -5/8: 1, -3/4: 1}
