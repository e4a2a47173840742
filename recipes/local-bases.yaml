# Division and standard bases over power series: Granger, Oaku and Takayama 2005.
# Each note names the source of the expected value.
version: 1
jobs:
  - name: example-2.4
    task: divide
    operator: x*y*Dx*Dy
    by: [x*Dx+x*y*Dy, y*Dy+x*y*Dx]
    vars: [x, y]
    expect:
      remainder: 0
    note: Granger, Oaku and Takayama 2005, Example 2.4, where the unit is (1-x*y)^2; check the identity

  - name: geometric-series
    task: divide
    operator: x
    by: [x-x^2]
    vars: [x]
    expect:
      remainder: 0
    note: plain division never ends here

  - name: table-row-1
    task: standard-basis
    module: [t-(x^3-y^2*z^2-w^2), Dx+(3*x^2)*Dt, Dy+(-2*y*z^2)*Dt, Dz+(-2*y^2*z)*Dt, Dw+(-2*w)*Dt]
    vars: [t, x, y, z, w]
    weights: [1, 0, 0, 0, 0]
    homogenized: true
    expect:
      size: 23
    note: Granger, Oaku and Takayama 2005, section 4, column E; Singular

  - name: table-row-2
    task: standard-basis
    module: [t-(x^3+z^4+y^3*w+w^8), Dx+(3*x^2)*Dt, Dy+(3*y^2*w)*Dt, Dz+(4*z^3)*Dt,
        Dw+(y^3+8*w^7)*Dt]
    vars: [t, x, y, z, w]
    weights: [1, 0, 0, 0, 0]
    homogenized: true
    expect:
      size: 145
    note: Granger, Oaku and Takayama 2005, section 4, column E

  - name: koszul
    task: resolution
    module: [(1+x)*Dx, (1-y)*Dy, Dx+x*Dy]
    vars: [x, y]
    expect:
      ranks: [1, 2, 1]
    note: direct derivation; the units must not lengthen it
