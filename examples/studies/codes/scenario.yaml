duration: 4 min
road: { length: 3 km, rampSpeed: 20 m/s }
traffic: { rate: 0.15 }
# With a bit rate, a packet takes the airtime of its header, its vector and its payload.
radio: { range: 200 m, bitRate: 200 kb/s }
content: { size: 256 KiB, blockSize: 256 B }
