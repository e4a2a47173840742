# Inputs at the edge of what can be computed. Each gets 30 minutes.
version: 1
jobs:
  - name: reiffen-30-31
    f: x^30+y^31+x*y^30
    timeout: 1800

  - name: xyz-reiffen-5-6
    f: (x*z+y)*(x^5+y^6+x*y^5)
    timeout: 1800

  - name: quintic-discriminant
    f: 256*a^5*e^3-192*a^4*b*d*e^2-128*a^4*c^2*e^2+144*a^4*c*d^2*e-27*a^4*d^4+144*a^3*b^2*c*e^2-6*a^3*b^2*d^2*e-80*a^3*b*c^2*d*e+18*a^3*b*c*d^3-1600*a^3*b*e^3+16*a^3*c^4*e-4*a^3*c^3*d^2+160*a^3*c*d*e^2-36*a^3*d^3*e-27*a^2*b^4*e^2+18*a^2*b^3*c*d*e-4*a^2*b^3*d^3-4*a^2*b^2*c^3*e+a^2*b^2*c^2*d^2+1020*a^2*b^2*d*e^2+560*a^2*b*c^2*e^2-746*a^2*b*c*d^2*e+144*a^2*b*d^4+24*a^2*c^3*d*e-6*a^2*c^2*d^3+2000*a^2*c*e^3-50*a^2*d^2*e^2-630*a*b^3*c*e^2+24*a*b^3*d^2*e+356*a*b^2*c^2*d*e-80*a*b^2*c*d^3+2250*a*b^2*e^3-72*a*b*c^4*e+18*a*b*c^3*d^2-2050*a*b*c*d*e^2+160*a*b*d^3*e-900*a*c^3*e^2+1020*a*c^2*d^2*e-192*a*c*d^4-2500*a*d*e^3+108*b^5*e^2-72*b^4*c*d*e+16*b^4*d^3+16*b^3*c^3*e-4*b^3*c^2*d^2-900*b^3*d*e^2+825*b^2*c^2*e^2+560*b^2*c*d^2*e-128*b^2*d^4-630*b*c^3*d*e+144*b*c^2*d^3-3750*b*c*e^3+2000*b*d^2*e^2+108*c^5*e-27*c^4*d^2+2250*c^2*d*e^2-1600*c*d^3*e+256*d^5+3125*e^4
    timeout: 1800
    expect:
      roots: {-7/10: 1, -3/4: 1, -5/6: 1, -9/10: 1, -1: 2, -11/10: 1, -7/6: 1, -5/4: 1, -13/10: 1}
    note: the formula of Opdam 1989 for the reflection group A4

  - name: four-minors
    f: (x2*(x7*x12-x8*x11)-x3*(x6*x12-x8*x10)+x4*(x6*x11-x7*x10))*(x1*(x7*x12-x8*x11)-x3*(x5*x12-x8*x9)+x4*(x5*x11-x7*x9))*(x1*(x6*x12-x8*x10)-x2*(x5*x12-x8*x9)+x4*(x5*x10-x6*x9))*(x1*(x6*x11-x7*x10)-x2*(x5*x11-x7*x9)+x3*(x5*x10-x6*x9))
    timeout: 1800

  - name: quasi-ordinary-7-9-8
    f: z^7+x^9*y^8+x^8*y^7*z
    timeout: 1800

  - name: braid-5
    f: (a-b)*(a-c)*(a-d)*(a-e)*(b-c)*(b-d)*(b-e)*(c-d)*(c-e)*(d-e)
    timeout: 1800
