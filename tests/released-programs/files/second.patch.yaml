hits: 6
note: null
headers:
  new: '2'
  old: null
store: !Disk
  path: /a
  size: 1
