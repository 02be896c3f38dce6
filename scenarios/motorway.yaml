# yaml-language-server: $schema=schema.json
# Every driver at a speed of their own, a third infostation halfway, the LT code, and a radio given by its bit rate.
duration: 5 min
road:
  length: 8 km
  rampSpeed: 50 km/h
  infostations: [0, 4 km, 8 km]
traffic:
  rate: 300/h
  speeds:
    distribution: normal
    mean: 105 km/h
    deviation: 15 km/h
    min: 70 km/h
    max: 150 km/h
    reverseShare: 40%
radio:
  range: 150 m
  bitRate: 500 kb/s # Rp is this over a packet's size, vector and header included
  window: range # a link lasts as long as the two are within range
content:
  size: 4 MiB
  blockSize: 1 KiB
  code: lt
