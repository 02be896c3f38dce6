# Cars on a highway ask for videos. The infostations (roadside units) have a fast radio, and a slow backhaul.
duration: 40 min
measure: { from: 10 min }
road: { length: 8 km }
traffic: { rate: 0.03 }
radio: { range: 150 m, bitRate: 12 Mb/s }
content:
  files: { count: 200, size: 20 MB, zipf: 0.8 }
  blockSize: 100 kB
  requests: { rate: 0.15/min, deadline: 90 s }
infostations:
  at: { every: 1 km }
  cache: { size: 400 MB, policy: lru }
  backhaul: { bitRate: 4 Mb/s, delay: 20 ms }
