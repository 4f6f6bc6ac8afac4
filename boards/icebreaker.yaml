# Pins and polarities as in litex-boards and amaranth-boards. LED1 to LED5 are on the part that
# breaks off.
title: iCEBreaker
toolchain: icestorm
part: up5k
package: sg48
clock: {pin: 35, hz: 12_000_000}
uart: {rx: 6, tx: 9, baud: 115_200}
lamps:
  labels: [red, green, LED1, LED2, LED3, LED4, LED5]
  pins: [11, 37, 26, 27, 25, 23, 21]
  active: [low, low, high, high, high, high, high]
