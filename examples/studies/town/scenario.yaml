road:
  infostations:
    - [0, 0]
    - [1200, 900]
traffic:
  # Five streams of cars on a grid of streets, made with SUMO.
  trace: ../../../scenarios/town/town.fcd.xml.gz
radio:
  channel: 802.11p
  bitRate: 3 Mb/s
  range: 150 m
  # Rayleigh fading.
  propagation: { model: log-distance, exponent: 2.7, nakagami: 1 }
content: { size: 1 MiB, blockSize: 2 KiB }
