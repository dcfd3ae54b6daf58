shards: 2
owner: Ada
alias: b
limits:
  reads: 2
index: !Graph
  maxLinks: 8
  onDisk: null
spare: !Graph
  maxLinks: 4
  onDisk: false
