# yaml-language-server: $schema=schema.json
# A 64 MiB file in 65,536 blocks, at the bit rate of 802.11p. It takes a minute or two, and a few GB of memory.
duration: 7 min
road:
  length: 3 km
  rampSpeed: 10 m/s
traffic:
  rate: 0.1
radio:
  range: 300 m
  bitRate: 6 Mb/s
content:
  size: 64 MiB
  blockSize: 1 KiB
  code: lt
