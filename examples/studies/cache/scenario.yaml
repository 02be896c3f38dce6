duration: 5 min
step: 0.5 s
road: { length: 3 km, rampSpeed: 10 m/s }
traffic: { rate: 0.2 }
radio: { range: 150 m, packetRate: 20 }
groups:
  # Each vehicle wants 30 files, drawn by popularity, and keeps what fits of its first-hop packets to pass on.
  default: { wants: 30, buffer: 64 KiB }
content:
  files: { count: 300, size: 32 KiB, zipf: 1 }
