name: Ada
email: null
dock:
  gate: B
code: '7'
home:
  city: A
  zip: 1
tags:
  a.b: 2
  old: null
