# To make a profile of your own, save a copy, edit it, and pass it as --profile FILE.
# Among the authorities, "local" stands for every local list that you have loaded.
version: 1
name: dublin-core
title: Dublin Core
description: Simple and qualified Dublin Core, under the usual column names. Nothing is required.

fields:
  - name: creator
    kind: name
    columns: [author, artist, photographer, composer, lecturer, cartographer, architect, maker, author/creator,
      creator/author, contributor.author, creator.author, creator.personal, creator.corporate, personal author,
      corporate author, creator lcnaf, linked agent, name.namePart,
      people agent header, families agent header, corporate entities agent header, event actors]
    marc: [100, 110, 111]
    authorities: [local, lcnaf, fast, viaf]

  - name: contributor
    kind: name
    columns: [other names, editor, translator, illustrator, compiler, arranger, lyricist, performer, conductor,
      director, producer, narrator, speaker, interviewer, interviewee, recipient, correspondent, addressee, engraver,
      lithographer, printer, dedicatee, advisor, committee member, composer arranger, music copyist, name associated,
      contributor.editor, contributor.advisor, contributor.illustrator, contributor.other, contributor.committeemember,
      contributor.personal, contributor.corporate]
    marc: [700, 710, 711]
    authorities: [local, lcnaf, fast, viaf]

  - name: subject
    kind: subject
    columns: [topic, subject heading, subject.topic, subject.topical, topical subject, subject term, sterms, subject access points]
    marc: [6XX]
    authorities: [local, lcsh, lcnaf, fast]

  - name: subject.lcsh
    kind: subject
    columns: [lcsh, lcsh subject, lc subject, lc subject heading, topical subject lcsh, library of congress subject heading]
    authorities: [lcsh, lcnaf]

  - name: subject.fast
    kind: subject
    columns: [fast subject, fast heading]
    authorities: [fast]

  - name: subject.tgm
    kind: subject
    columns: [tgm, lctgm, subject.lctgm, topical subject lctgm]
    authorities: [tgm]

  - name: subject.name
    kind: subject
    columns: [name subject, personal name subject, corporate name subject, subject.person, subject.personal name,
      subject.corporate name, subject.name.personal, subject.name.corporate, subject.lcnaf, personal name, corporate name,
      people, subjects name, name access points]
    types: [name]
    authorities: [local, lcnaf, lcsh, fast, viaf]

  - name: coverage.spatial
    kind: place
    columns: [spatial, coverage, spatial coverage, geographic coverage, place, geographic subject, subject.geographic,
      subject.place, geographic location, geographic place name, place access points]
    marc: [651, 751]
    authorities: [local, lcnaf, lcsh, fast]

  - name: genre
    kind: genre
    columns: [type.genre, genre/form, form/genre, subject.genre, lcgft, genre access points]
    marc: [655]
    authorities: [local, lcgft, tgm, lcsh, fast]

  - name: title
    kind: title
    marc: [245]

  # The item's own date helps to tell namesakes apart. "Date created" is not listed:
  # in CONTENTdm it is the day on which the record was made.
  - name: date
    kind: date
    columns: [created, issued, date.issued, date original, date of creation, creation date, publication date, year,
      edtf date, edtf date created, edtf date issued]

  # Advice only: Dublin Core recommends these forms and does not demand them.
  - name: type
    columns: [dcmi type]
    separator: ";"
    syntax: dcmi-type
    rules: {dcmi-type: info}
  - name: language
    columns: [language.iso]
    separator: ";"
    syntax: language
    rules: {language-code: info}
  - name: media type
    columns: [imt type, mime type, format.mimetype]
    separator: ";"
    syntax: media-type
    rules: {media-type: info}
  - name: isbn
    columns: [identifier.isbn]
    syntax: isbn
    rules: {isbn: info}
  - name: issn
    columns: [identifier.issn]
    syntax: issn
    rules: {issn: info}
  - name: oclc number
    columns: [oclc no, identifier.oclc]
    syntax: oclc-number
    rules: {oclc-number: info}

  # Publishers are mostly transcribed. To control them, add "kind: name" and "types: [corporate]".
  - name: publisher
  - name: description
    columns: [abstract, description.abstract]
  - name: format
  - name: identifier
  - name: source
  - name: relation
  - name: rights
