version: 1
name: marc
title: MARC 21 bibliographic
description: The 1XX, 6XX, 7XX and 8XX headings of catalogue records, in the Library of Congress's forms.

# In MARC the full stop at the end of a field is punctuation, not a fault.
rules:
  final-stop: off

fields:
  - name: creator
    kind: name
    columns: [main entry, author]
    marc: [1XX]
    authorities: [local, lcnaf]
    repeatable: false
  - name: contributor
    kind: name
    columns: [added entry]
    marc: [720]
    authorities: [local, lcnaf]

  - name: person
    kind: name
    marc: [100, 700, 800]
    types: [person, family]
    authorities: [local, lcnaf]
  - name: body
    kind: name
    marc: [110, 710, 810]
    types: [corporate, place]
    authorities: [local, lcnaf]
  - name: meeting
    kind: name
    marc: [111, 711, 811]
    types: [meeting]
    authorities: [local, lcnaf]
  - name: uniform title
    kind: subject
    marc: [130, 730, 830]
    types: [title]
    authorities: [local, lcnaf]

  - name: subject
    kind: subject
    marc: [650, 6XX]
    authorities: [local, lcsh, lcnaf]
  - name: subject.name
    kind: subject
    marc: [600, 610, 611]
    types: [name]
    authorities: [local, lcnaf, lcsh]
  - name: place
    kind: place
    marc: [651, 751]
    authorities: [local, lcsh, lcnaf]
  - name: genre
    kind: genre
    marc: [655]
    authorities: [local, lcgft, lcsh]

  - name: title
    kind: title
    marc: [245]
    repeatable: false
  - name: date
    kind: date
    marc: [260$c, 264$c]
  - name: isbn
    marc: [020$a]
    syntax: isbn
  - name: issn
    marc: [022$a]
    syntax: issn
  - name: language
    marc: [041$a]
    syntax: language
