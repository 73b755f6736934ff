version: 1
name: contentdm-lectures
title: Middlebury College lecture archive (CONTENTdm)
description: Names from the local catalogue or LC/NAF and LC subjects, joined by semicolons.
separator: ";"

fields:
  - name: lecturer
    kind: name
    columns: [creator]
    authorities: [local, lcnaf]
    required: true
  - name: other names
    kind: name
    columns: [contributor, "other names (dept. sponsors, etc.)"]
    authorities: [local, lcnaf]
  - name: subject
    kind: subject
    authorities: [lcsh, lcnaf]
    required: true
    rules: {not-established: warning}
  - name: genre
    kind: genre
    authorities: [lcgft, lcsh, aat, tgm, local]
    required: true
    closed: false
    values: [Lectures, Concerts, Panel discussions, Readings]
  - name: series
    kind: term
    authorities: [local]
    rules: {sentence-case: warning, no-dates: error}

  - name: date of lecture
    kind: date
    columns: [date]
    required: true
    dates: [YYYY-MM-DD]
  - name: date record created
    required: true
    dates: [YYYY-MM-DD]
  - name: resource type
    columns: [type]
    required: true
    separator: ";"
    values: [Moving Image, Sound]

  - name: uri
    required: true
  - name: title
    kind: title
    required: true
  - name: language
    required: true
  - name: rights holder
    required: true
