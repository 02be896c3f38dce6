# Made-up contacts of 30 nodes over two hours, and 200 messages of 10 kB, in the event format of The ONE.
traffic: { trace: events.txt }
radio: { bitRate: 2 Mb/s }
content: { files: events.txt, ttl: 30 min, blockSize: 5 kB }
