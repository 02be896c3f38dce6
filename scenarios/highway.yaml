# yaml-language-server: $schema=schema.json
# The default: a two-way highway with an infostation at each end. The ramp gives a vehicle a third of the file,
# and the vehicles that it meets bring the rest.
duration: 5 min
road:
  length: 5 km
  rampSpeed: 36 km/h
traffic:
  rate: 12/min
  classes:
    - { velocity: 70 km/h }
    - { velocity: 90 km/h }
    - { velocity: 110 km/h }
    - { velocity: -70 km/h }
    - { velocity: -90 km/h }
    - { velocity: -110 km/h }
radio:
  range: 200 m
  packetRate: 50
  window: approach # the paper's: a link closes as the two pass
content:
  size: 768 KiB
  blockSize: 256 B
