duration: 10 min
step: 1 s
road: { length: 4 km, rampSpeed: 20 m/s }
radio: { range: 200 m, packetRate: 5 }
groups:
  # They download like anyone else, and pass nothing on.
  selfish: { share: 0%, relays: false }
content: { size: 250 KiB }
