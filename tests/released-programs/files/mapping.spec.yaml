version: 1
fields:
  place: site
  gone: owner
  absent: missing
