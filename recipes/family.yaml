# Reiffen's curves. The Newton polygon gives the threshold 1/p + 1/q.
version: 1
defaults:
  timeout: 60
jobs:
  - name: reiffen-{p}-{q}
    task: lct
    f: x^p+y^q+x*y^(q-1)
    for: {p: 4..12, q: 4..12}
    where: p < q
    expect:
      lct: 1/p+1/q
