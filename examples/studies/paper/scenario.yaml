# The paper's assumptions: links last until two vehicles pass, and the ramp gives stock for any of them.
duration: 2 min
road: { length: 2.6 km, rampSpeed: 25 m/s }
traffic:
  classes: [{ velocity: 30 m/s }, { velocity: -30 m/s }]
radio: { range: 50 m, window: approach, bitRate: 3 Mb/s }
# Only throughput matters here, so the file is small.
content: { size: 64 KiB, blockSize: 2 KiB }
