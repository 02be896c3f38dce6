# Every car in a small, made-up town wants each bulletin within two minutes. There is no infostation.
duration: 10 min
map: { roads: ../../../scenarios/streets/roads.wkt }
traffic:
  count: 40
  movement: { model: shortest-path, speed: [20 km/h, 50 km/h], pause: [0, 1 min] }
radio: { range: 50 m, bitRate: 6 Mb/s }
content:
  files:
    - { size: 500 kB, at: 0 }
    - { size: 500 kB, at: 2.5 min }
    - { size: 500 kB, at: 5 min }
    - { size: 500 kB, at: 7.5 min }
  blockSize: 10 kB
  ttl: 2 min
  deadline: 2 min
cellular: { bitRate: 2 Mb/s, delay: 60 ms }
