version: 1
name: omeka-gear
title: GEAR (Omeka, qualified Dublin Core)
description: The repository of the ATCx3 technical colleges. Local names win, and subjects come from FAST.

fields:
  # The locally established form wins, so the local lists stand first.
  - name: creator
    kind: name
    marc: [100, 110, 111]
    authorities: [local, lcnaf, viaf]
    required: true
  - name: contributor
    kind: name
    marc: [700]
    authorities: [local, viaf, lcnaf]
    rules: {name-title: error}
  - name: contributor.affiliation
    kind: name
    columns: [affiliation]
    marc: [710]
    types: [corporate]
    authorities: [local, lcnaf, viaf]
    closed: false
    values:
      - Athens Technical College (Athens, Ga.)
      - Albany Technical College (Albany, Ga.)
      - Atlanta Technical College (Atlanta, Ga.)
      - ATCx3 Consortia
  - name: creator.marcrelator
    marc: [100$e, 110$e]
    roles-of: creator
    separator: ";"
    values: [Actor, Animator, Annotator, Compiler, Composer, Conductor, Director, Editor, Illustrator, Interviewer,
      Interviewee, Musician, Narrator, Performer, Producer, Reviewer, Speaker, Scientific advisor, Standards body, Survivor]
  - name: contributor.marcrelator
    marc: [700$e, 710$e]
    roles-of: contributor
    separator: ";"
    values: [Actor, Animator, Annotator, Compiler, Composer, Conductor, Director, Editor, Illustrator, Interviewer,
      Interviewee, Musician, Narrator, Performer, Producer, Reviewer, Speaker, Scientific advisor, Standards body]
  - name: viaf link
    columns: [participants, participants viaf link]
    separator: ";"
    syntax: viaf-link
    links-of: [creator, contributor]

  - name: subject.lcsh
    kind: subject
    columns: [subject, subject.fast]
    marc: [650]
    authorities: [fast]
    required: true
    rules: {not-established: warning}
  - name: subject.other
    kind: term
    authorities: [local]
  # Free text with coordinates is allowed too. It may get a link, and keeps its text.
  - name: coverage.spatial
    kind: place
    columns: [spatial, spatial coverage, coverage]
    marc: [751]
    authorities: [local, lcnaf, lcsh]

  # Transcribed from the item, and never changed.
  - name: statement of responsibility
    marc: [245$c]
  - name: coverage.temporal
    columns: [temporal, temporal coverage]
    dates: [YYYY-YYYY]
  - name: date.available
    columns: [available]
    marc: [264]
    dates: [YYYY]
  - name: date.copyright
    kind: date
    columns: [date copyrighted]
    marc: [264$c]
    dates: [YYYY]
  - name: oclc no
    columns: [oclc number, identifier.oclc]
    marc: ["035"]
    syntax: oclc-number
  - name: identifier.isbn
    columns: [isbn]
    marc: ["020"]
    syntax: isbn
  - name: identifier.issn
    columns: [issn]
    marc: ["022"]
    syntax: issn
  - name: language
    marc: ["041"]
    separator: ";"
    syntax: language
    omit: [eng]
  - name: type
    required: true
    separator: ";"
    values: [text, video, still image, sound, newspaper clipping]

  - name: title
    kind: title
    required: true
  - name: description.abstract
    columns: [abstract]
    required: true
  - name: publisher
    required: true
  - name: rights
    required: true
  - name: provenance
    required: true
