lastName: Zoë
cleared: null
option: -1
twice: 2
plain: true
form: ''
code: '3'
