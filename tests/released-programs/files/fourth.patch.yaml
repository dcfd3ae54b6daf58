version: 1
title: null
limit: !Max null
