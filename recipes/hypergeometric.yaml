# Gauss's equation for a = 1/2, b = 1/3, c = 1/5, from Euler's integral of t^(b-1) (1-t)^(c-b-1) (1-x*t)^(-a).
# The expected values are its classical exponents: 0 and 1-c at x = 0; 0 and c-a-b at x = 1.
version: 1
jobs:
  - name: integral
    task: integrate
    module:
      - (1-x*t)*Dx-t/2
      - t*(1-t)*(1-x*t)*Dt+2/3*(1-t)*(1-x*t)-17/15*t*(1-x*t)-x/2*t*(1-t)
      - t*(1-t)*Dt+x*(t-1)*Dx+2/3*(1-t)-17/15*t
    vars: [t, x]
    along: [t]
    note: the module of the integrand, with t integrated out

  - name: rank
    task: characteristic
    module: {job: integral, degree: 0}
    expect:
      holonomic: true
      rank: 2
      singular_locus: [x*(x-1)]

  - name: exponents-at-0
    task: weight-bfunction
    module: [x*(1-x)*Dx^2+(1/5-(1/2+1/3+1)*x)*Dx-1/6]
    weights: [1]
    expect:
      roots: {0: 1, 4/5: 1}

  - name: exponents-at-1
    task: weight-bfunction
    module: [x*(1-x)*Dx^2+(1/5-(1/2+1/3+1)*x)*Dx-1/6]
    weights: [1]
    at: [1]
    expect:
      roots: {0: 1, -19/30: 1}

  - name: series-at-0
    task: restrict
    module: {job: integral, degree: 0}
    expect:
      dimensions: [1, 0]
    note: one solution is a power series
