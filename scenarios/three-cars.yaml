# yaml-language-server: $schema=schema.json
# Three listed cars, small enough to work out by hand.
seed: 1
road:
  length: 6 km
  rampSpeed: 5 m/s
traffic:
  vehicles:
    - { id: a, enter: 0, velocity: 25 }
    - { id: b, enter: 0, velocity: -25 }
    - { id: c, enter: 20, velocity: 30 }
radio:
  range: 200 m
  packetRate: 50
  window: approach
content:
  size: 179200
  blockSize: 64
  code: uniform
protocol: two-hop
