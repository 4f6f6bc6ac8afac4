# Pins as in Digilent's master XDC and in litex-boards. The polarities, and that digit 0 is the
# rightmost, are inferred.
title: Basys 3
toolchain: vivado
part: xc7a35tcpg236-1
io_standard: LVCMOS33
properties: {CONFIG_VOLTAGE: 3.3, CFGBVS: VCCO}
clock: {pin: W5, hz: 100_000_000}
switches:
  labels: SW
  pins: [V17, V16, W16, W17, W15, V15, W14, W13, V2, T3, T2, R3, W2, U1, T1, R2]
buttons:
  labels: [BTNR, BTNC, BTNU, BTND, BTNL]
  pins: [T17, U18, T18, U17, W19]
lamps:
  labels: LD
  pins: [U16, E19, U19, V19, W18, U15, U14, V14, V13, V3, W3, U3, P3, N3, P1, L1]
segments:
  pins: [W7, W6, U8, V8, U5, V5, U7, V7]
  active: low
digit_enables:
  pins: [U2, U4, V4, W4]
  active: low
