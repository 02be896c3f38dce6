duration: 10 min
road: { length: 4 km, rampSpeed: 20 m/s }
radio: { range: 200 m, packetRate: 20 }
groups:
  # They download like anyone else, and pass nothing on.
  selfish: { share: 0%, relays: false }
content: { size: 1000 KiB, code: lt }
