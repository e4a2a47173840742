# Classical inputs of many kinds, for `make bench SUITES=survey`: curves, surfaces, arrangements,
# discriminants, determinants and graph polynomials. The benchmark compares the answers with Singular's.
version: 1
jobs:
  - {name: reducible-curve-1, f: (x^2+y^3)*(x^2-y^5)*(x+y)}
  - {name: reducible-curve-2, f: x*y*(x^3+y^4)*(x-y^2)}
  - {name: three-cusps, f: (x^2-y^3)*(x^2-2*y^3)*(y^2-x^3)}
  - {name: three-leaves, f: (x^2+y^2)^2+3*x^2*y-y^3}
  - {name: four-leaves, f: (x^2+y^2)^3-4*x^2*y^2}
  - {name: non-reduced-cusp-line, f: x^2*(x^2+y^3)}
  - {name: non-reduced-lines, f: x^3*y^2*(x+y)}
  - {name: non-reduced-tacnode, f: (y-x^2)^2*(y+x^2)}
  - {name: non-reduced-two-cusps, f: (x^2+y^3)^2*(x^3+y^2)}
  - {name: swallowtail-and-plane, f: c*(16*a^4*c-4*a^3*b^2-128*a^2*c^2+144*a*b^2*c-27*b^4+256*c^3)}
  - {name: steiner-surface, f: x^2*y^2+y^2*z^2+z^2*x^2-x*y*z}
  - {name: cuspidal-cross-cap, f: z^2-x^2*y^3}
  - {name: four-lines-divisor, f: x*y*(x+y)*(x+y*z)}
  - {name: sekiguchi-b3, f: z*(x^2*y^2-4*y^3-4*x^3*z+18*x*y*z-27*z^2)}
  - {name: cone-over-cusp, f: x^4+y^3*z+x^2*y^2}
  - {name: umbrella-deformed, f: x^2-y^2*z^3+y^4}
  - {name: pinched-surface, f: x^3+y^3*z+x*y^2*z^2}
  - {name: arrangement-a3, f: x*y*z*(x-y)*(x-z)*(y-z)}
  - {name: arrangement-generic-5, f: x*y*z*(x+y+z)*(x+2*y+3*z)}
  - {name: arrangement-pencil-6, f: x*y*z*(x+y)*(x-y)*(x+y+z)}
  - {name: arrangement-affine-5, f: x*y*(x-1)*(y-1)*(x-y)}
  - {name: arrangement-multi, f: x^2*y*z*(x+y+z)}
  - {name: arrangement-4d-generic-5, f: x*y*z*w*(x+y+z+w)}
  - {name: arrangement-4d-6, f: x*y*z*w*(x+y)*(y+z+w)}
  - {name: binary-cubic-discriminant, f: b^2*c^2-4*a*c^3-4*b^3*d+18*a*b*c*d-27*a^2*d^2}
  - {name: symmetric-determinant-3, f: a*d*g-a*e^2-b^2*g+2*b*c*e-c^2*d}
  - {name: hankel-determinant-3, f: a*c*e-a*d^2-b^2*e+2*b*c*d-c^3}
  - {name: two-minors, f: (a*e-b*d)*(b*g-c*e)}
  - {name: cayley-cubic, f: x^2+y^2+z^2+2*x*y*z-1}
  - {name: feynman-bubble, f: x+y+(x+y)*(x+2*y)-3*x*y}
  - {name: feynman-triangle, f: x+y+z+x*y+2*y*z+3*x*z}
  - {name: feynman-box, f: a+b+c+d+2*a*c+3*b*d}
  - {name: feynman-massless-sunrise, f: x*y+y*z+x*z+x*y*z}
  - {name: feynman-banana-3, f: a*b*c+a*b*d+a*c*d+b*c*d}
  - {name: feynman-dunce-cap, f: (a+b)*(c+d)+c*d}
