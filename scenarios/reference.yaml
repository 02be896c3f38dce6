# yaml-language-server: $schema=schema.json
# The benchmark's highway: about 41 cars on the road at once, and over 3 million packets.
seed: 1
duration: 1 h
step: 0.1 s
road:
  length: 10 km
  rampSpeed: 10 m/s
traffic:
  rate: 0.1
  classes:
    - { velocity: 20 }
    - { velocity: 25 }
    - { velocity: 30 }
    - { velocity: -20 }
    - { velocity: -25 }
    - { velocity: -30 }
radio:
  range: 200 m
  packetRate: 50
  window: approach
content:
  size: 2 MiB
  blockSize: 1 KiB
  code: uniform
protocol: two-hop
