# Served as /openapi.json. openapi_test.go holds it to the routes and their replies.
openapi: 3.1.0
info:
  title: authrecon native API
  version: "1"
  description: >-
    Authorised headings from local copies of LC/NAF, LCSH, FAST, VIAF and other authority files.
    Routes and fields are only ever added, so ignore fields that you do not know. Most fields are left out when empty or false.
    A failure is always an error status, never an empty answer.
servers:
  - url: .
security:
  - {}
  - keyHeader: []
  - keyParameter: []
  - keyBearer: []

paths:
  /v1/suggest:
    get:
      operationId: suggest
      summary: Complete what a cataloguer is typing
      description: >-
        Finds headings and variants by their start or by words in any order, whatever the case, accents and punctuation.
        After "--" it completes subdivisions. Empty text gives no results.
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/authority"
        - $ref: "#/components/parameters/type"
        - {name: limit, in: query, description: "More than 100 is taken as 100.", schema: {type: integer, minimum: 0, default: 10}}
        - {name: offset, in: query, description: "Results to skip. Paging ends at 1,000.", schema: {type: integer, minimum: 0, default: 0}}
      responses:
        "200":
          description: Suggestions, best first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Suggestions"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/match:
    get:
      operationId: match
      summary: Rank and explain the candidates for one name, subject or identifier
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/authority"
        - $ref: "#/components/parameters/type"
        - {name: limit, in: query, description: "More than 50 is taken as 50.", schema: {type: integer, minimum: 0, default: 5}}
        - {name: year, in: query, description: Year of the item., schema: {type: string}}
        - {name: title, in: query, description: Title of the item., schema: {type: string}}
        - {name: with, in: query, description: Another name on the item. It repeats., schema: {type: string}}
        - {name: role, in: query, description: "What the person did for the item, as a term or a MARC code.", schema: {type: string}}
        - {name: birth, in: query, description: Year of birth., schema: {type: string}}
        - {name: death, in: query, description: Year of death., schema: {type: string}}
        - {name: viaf, in: query, description: A VIAF number or URI., schema: {type: string}}
        - {name: lccn, in: query, description: An LCCN or LC URI., schema: {type: string}}
        - {name: wikidata, in: query, description: A Wikidata id or URI., schema: {type: string}}
        - {name: isni, in: query, description: An ISNI., schema: {type: string}}
        - {name: orcid, in: query, description: An ORCID., schema: {type: string}}
      responses:
        "200":
          description: Candidates, best first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Candidates"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/browse:
    get:
      operationId: browse
      summary: List the headings and references that file around a text
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/authority"
        - {name: limit, in: query, description: "Forms on each side. More than 100 is taken as 100.", schema: {type: integer, minimum: 0, default: 10}}
      responses:
        "200":
          description: Both lists are in alphabetical order.
          content: {application/json: {schema: {$ref: "#/components/schemas/Neighbours"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/changes:
    get:
      operationId: listChanges
      summary: List the headings that their publishers have changed or cancelled
      parameters: &changeParameters
        - {name: since, in: query, schema: {type: string, format: date}}
        - {name: limit, in: query, description: CSV always has all., schema: {type: integer, minimum: 0, default: 1000}}
        - {name: format, in: query, schema: {enum: [json, csv], default: json}}
      responses: &changeResponses
        "200":
          description: The changes, newest first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Changes"}}, text/csv: {}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/changes/file:
    post:
      operationId: findChanges
      summary: List the changes that touch an export, a report or a decisions file
      parameters: *changeParameters
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {$ref: "#/components/schemas/CleanForm"}
          application/octet-stream: {}
      responses: *changeResponses

  /v1/records/{id}:
    get:
      operationId: getRecord
      summary: Read a record, or a subject string built from parts
      parameters:
        - {name: id, in: path, required: true, description: "An id from any reply, or a record's URI.", schema: {type: string}, example: n79021164}
      responses:
        "200":
          description: The record. An id that no loaded authority has gives 404.
          content: {application/json: {schema: {$ref: "#/components/schemas/Record"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/status:
    get:
      operationId: getStatus
      summary: See what is loaded, and how old it is
      responses:
        "200":
          description: The authorities in service, in order of preference.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/check:
    post:
      operationId: check
      summary: Check values against a profile's conventions, such as "Surname, Forename"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/CheckRequest"}
            example: {values: [Mark Twain], field: creator}
      responses:
        "200":
          description: One result for each value, in the order given.
          content: {application/json: {schema: {$ref: "#/components/schemas/Checked"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/profiles:
    get:
      operationId: listProfiles
      summary: List the built-in profiles
      responses:
        "200":
          description: The profiles and their fields.
          content: {application/json: {schema: {$ref: "#/components/schemas/Profiles"}}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/profiles/{name}:
    get:
      operationId: getProfile
      summary: Get a built-in profile, to copy and edit
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}, example: dublin-core}
      responses:
        "200":
          description: The profile's file.
          content: {text/yaml: {}}
        default: {$ref: "#/components/responses/Failure"}

  /v1/clean:
    post:
      operationId: clean
      summary: Clean an export, or see what cleaning would do
      description: >-
        The service keeps nothing, so send the file and the decisions each time. The file may also be the whole body,
        with the form's text fields in the query. The limit is 256 MB.
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: {$ref: "#/components/schemas/CleanForm"}
          application/octet-stream: {}
      responses:
        "200":
          description: >-
            By the field reply: the cleaned file in the format that was sent (file), the report as CSV (report), brief MARC authority records (records),
            a CleanPlan (inspect), or one CleanEvent a line (events, delivery).
          headers:
            X-Authrecon-Summary:
              description: With a file or a report, the counts.
              content: {application/json: {schema: {$ref: "#/components/schemas/CleanCounts"}}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/CleanPlan"}}
            application/x-ndjson: {schema: {$ref: "#/components/schemas/CleanEvent"}}
            "*/*": {}
        default: {$ref: "#/components/responses/Failure"}

components:
  securitySchemes:
    keyHeader: {type: apiKey, in: header, name: X-API-Key, description: Needed only if the service was started with a key.}
    keyParameter: {type: apiKey, in: query, name: api_key}
    keyBearer: {type: http, scheme: bearer}

  parameters:
    q: {name: q, in: query, required: true, description: "The text, of up to 2,000 bytes.", schema: {type: string}, example: mark twain}
    authority:
      name: authority
      in: query
      description: Authorities to search, in order of preference, repeated or with commas. The default is all that are loaded, apart from thesauri.
      schema: {type: array, items: {$ref: "#/components/schemas/AuthorityName"}}
    type:
      name: type
      in: query
      description: Types to admit, repeated or with commas. "name" is what a creator column holds, and "subject" what a subject column holds.
      schema: {type: array, items: {enum: [name, subject, person, family, corporate, meeting, place, topic, genre, title, event, period]}}

  responses:
    Failure:
      description: >-
        400 for a bad request, 401 for a missing key, 403 for a host name or site that is not allowed,
        404 for an unknown id or an authority that is not loaded,
        408 for a body that arrives too slowly, 413 for too large a body, 500 for the service's own fault, 503 with Retry-After when it is busy.
      content:
        application/json:
          schema:
            type: object
            required: [error]
            properties:
              error: {type: string, description: "What went wrong and what to do, in plain words."}

  schemas:
    Texts: {type: array, items: {type: string}}
    AuthorityName: {type: string, description: "lcnaf, lcsh, lcgft, tgm, fast, viaf, a thesaurus such as aat, or the name of a local list."}
    Type: {enum: [person, family, corporate, meeting, place, topic, genre, title, event, period]}
    Sample: {type: boolean, description: "Only the starter set is loaded, so finding nothing says little."}
    Attribution: {type: array, items: {type: string}, description: Notices that the data's licence asks you to show with it.}

    Heading:
      type: object
      required: [id, label, authority]
      properties:
        id: {type: string}
        label: {type: string, description: The authorised heading.}
        uri: {type: string, description: Absent for a local list and for a string built from parts.}
        authority: {$ref: "#/components/schemas/AuthorityName"}
        type: {$ref: "#/components/schemas/Type"}
        birth: {type: string, description: "As published, mostly in EDTF, or else from the heading."}
        death: {type: string}
        occupations: {$ref: "#/components/schemas/Texts"}
        works: {type: array, items: {type: string}, description: "Publications that the record cites: the first three, or in a whole record all."}
        cancelled: {type: boolean}
        reference: {type: boolean, description: The record only points to headings. It is never a match or a suggestion.}
        notSubject: {type: boolean, description: The name may not be used as a subject.}
        undifferentiated: {type: boolean, description: The record covers several people.}
        subdivisionOnly: {type: boolean, description: The term cannot stand alone.}
        parts:
          type: array
          description: Present only for a subject string that has no record of its own.
          items:
            type: object
            required: [label, role, valid]
            properties:
              id: {type: string}
              label: {type: string}
              role: {enum: [heading, topic, place, period, form]}
              valid: {type: boolean, description: False if the part could not be confirmed.}

    Links:
      type: object
      description: The identifiers that the loaded files assert. lccn and oclc are bare numbers, and the rest are URIs.
      properties:
        lccn: {$ref: "#/components/schemas/Texts"}
        viaf: {$ref: "#/components/schemas/Texts"}
        viafLookup: {type: string, description: "Where no cluster is known, the address at which VIAF looks up the LCCN. It is not an identifier."}
        fast: {$ref: "#/components/schemas/Texts"}
        oclc: {$ref: "#/components/schemas/Texts"}
        wikidata: {$ref: "#/components/schemas/Texts"}
        isni: {$ref: "#/components/schemas/Texts"}
        orcid: {$ref: "#/components/schemas/Texts"}

    Forms:
      type: array
      items:
        allOf: [{$ref: "#/components/schemas/Heading"}]
        properties:
          variant: {type: string, description: "The form that fits the text, if the heading does not."}

    Neighbours:
      type: object
      required: [before, after]
      properties:
        before: {$ref: "#/components/schemas/Forms"}
        after: {$ref: "#/components/schemas/Forms"}
        attribution: {$ref: "#/components/schemas/Attribution"}

    Items:
      type: array
      items: {type: object, required: [place], properties: {place: {type: string}, title: {type: string}}}

    Changes:
      type: object
      required: [changes, total]
      properties:
        problems:
          type: array
          description: Of a file, the parts that could not be read, and so were not checked.
          items: {type: object, required: [place, message], properties: {place: {type: string}, message: {type: string}}}
        problemCount: {type: integer}
        notices: {$ref: "#/components/schemas/Texts"}
        total: {type: integer}
        changes:
          type: array
          items:
            type: object
            required: [authority, id, old, new, kind, date]
            properties:
              authority: {$ref: "#/components/schemas/AuthorityName"}
              id: {type: string}
              old: {type: string}
              new:
                type: array
                description: What to use today. One that is not loaded has no heading.
                items: {type: object, required: [id], properties: {id: {type: string}, heading: {type: string}}}
              kind: {enum: [changed, dates closed, merged, split, cancelled, moved to the name file]}
              date: {type: string, format: date}
              count: {type: integer, description: How often the file has it.}
              values: {$ref: "#/components/schemas/Texts"}
              items: {$ref: "#/components/schemas/Items"}
              note: {type: string}

    Suggestions:
      type: object
      required: [results, more]
      properties:
        results: {$ref: "#/components/schemas/Forms"}
        more: {type: boolean, description: A later page has results.}
        sample: {$ref: "#/components/schemas/Sample"}
        attribution: {$ref: "#/components/schemas/Attribution"}

    Candidates:
      type: object
      required: [query, candidates]
      properties:
        query: {type: string}
        candidates:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Heading"}]
            required: [score, probability, match, reason, features, links]
            properties:
              score: {type: number, minimum: 0, maximum: 100, description: Only ranks.}
              probability: {$ref: "#/components/schemas/Probability"}
              match: {type: boolean, description: Nobody needs to look. Only the first candidate can have it.}
              reason: {type: string}
              doubt: {type: string, description: "The kind of thing that prevents a match, such as spelling."}
              features:
                type: array
                items:
                  type: object
                  required: [id, value, weight]
                  properties:
                    id: {type: string}
                    value: {type: number}
                    weight: {type: number, description: "What it adds to the log-odds, in bits."}
                    veto: {type: boolean, description: "It forbids a match, whatever the sum."}
              form: {type: string, description: The heading or variant that the value was compared with.}
              account: {$ref: "#/components/schemas/Account"}
              links: {$ref: "#/components/schemas/Links"}
        notes: {type: array, items: {type: string}, description: What reference records with the query's wording say.}
        sample: {$ref: "#/components/schemas/Sample"}
        attribution: {$ref: "#/components/schemas/Attribution"}

    Probability:
      type: number
      minimum: 0
      maximum: 1
      description: The chance that this record is meant, and neither another nor something without a record.

    Account:
      type: array
      description: Every character of the value and of the form, once, in the order of the value.
      items:
        type: object
        required: [value, form, formAt]
        properties:
          value: {type: string}
          form: {type: string}
          formAt: {type: integer, description: "Where this piece stands in the form, in bytes of UTF-8."}
          difference: {type: string, description: The id of a feature. It is absent where the two are the same.}
          harmless: {type: boolean, description: The difference says nothing about what is meant.}

    References:
      type: array
      items:
        type: object
        required: [id]
        properties:
          id: {type: string}
          label: {type: string, description: Absent if that record is not loaded.}
          uri: {type: string}

    Record:
      allOf: [{$ref: "#/components/schemas/Heading"}]
      required: [links]
      properties:
        variants: {$ref: "#/components/schemas/Texts"}
        earlierForms: {$ref: "#/components/schemas/Texts"}
        fullerForm: {type: string}
        citation: {type: string, description: One source in which the heading was found.}
        note: {type: string, description: "Why the record was cancelled, or why its use is limited."}
        marc: {type: string, description: "The authority record's own 1XX field, as published."}
        marcFields: {type: array, items: {type: string}, description: "Fields for a bibliographic record, in MarcEdit's text form."}
        broader: {$ref: "#/components/schemas/References"}
        narrower: {$ref: "#/components/schemas/References"}
        related: {$ref: "#/components/schemas/References"}
        successors: {$ref: "#/components/schemas/References"}
        links: {$ref: "#/components/schemas/Links"}
        attribution: {$ref: "#/components/schemas/Attribution"}

    Status:
      type: object
      required: [version, sample, policy, authorities, unusable]
      properties:
        version: {type: string}
        sample: {$ref: "#/components/schemas/Sample"}
        policy: {enum: [balanced, strict]}
        unusable: {type: integer, description: "Loaded files that cannot be used. The command \"authrecon status\" says why."}
        authorities:
          type: array
          items:
            type: object
            required: [authority, title, records, variants, cancelled, sources]
            properties:
              authority: {$ref: "#/components/schemas/AuthorityName"}
              title: {type: string}
              records: {type: integer}
              variants: {type: integer}
              cancelled: {type: integer}
              date: {type: string, format: date-time, description: The date of the data.}
              warning: {type: string, description: Says that the publisher has newer data.}
              loaded: {type: string, format: date-time}
              updated: {type: string, format: date-time, description: When changes were last applied.}
              synced: {type: string, format: date-time, description: The day up to which the feed has been followed.}
              currentTo: {type: string, format: date-time, description: The day up to which every change is known to be here. Absent if none is known.}
              outstanding: {type: integer, description: Changed records that the publisher has not given yet.}
              attribution: {type: string}
              downloadPage: {type: string}
              sources:
                type: array
                items:
                  type: object
                  required: [name, bytes, sha256]
                  properties:
                    name: {type: string}
                    bytes: {type: integer}
                    sha256: {type: string}
                    modified: {type: string, format: date-time}

    CheckRequest:
      type: object
      properties:
        values: {type: array, items: {type: string}, minItems: 1, maxItems: 1000, description: The cells to check.}
        value: {type: string, description: "One cell, in place of values."}
        field: {type: string, description: "A field's name, a column name, a MARC tag or a kind. The default is the profile's first name field."}
        profile: {type: string, default: dublin-core, description: "A built-in profile's name, or the text of a YAML profile."}
        separator: {type: string, description: Between the values in a cell.}
        policy: {enum: [balanced, strict]}

    Finding:
      type: object
      required: [rule, severity, message]
      properties:
        rule: {type: string, description: "A stable id, such as name-order."}
        severity: {enum: [error, warning, info]}
        message: {type: string}
        value: {type: string, description: The value within the cell.}
        fix: {type: string, description: A correction that is safe.}
        suggestion: {type: string, description: A guess that needs a look.}

    Checked:
      type: object
      required: [profile, field, results]
      properties:
        profile: {type: string}
        field: {type: string}
        notices: {$ref: "#/components/schemas/Texts"}
        results:
          type: array
          items:
            type: object
            required: [value, corrected, findings]
            properties:
              value: {type: string}
              corrected: {type: string, description: The cell with every safe fix.}
              suggestion: {type: string, description: A guess that needs a look.}
              findings: {type: array, items: {$ref: "#/components/schemas/Finding"}}

    Profiles:
      type: object
      required: [default, profiles]
      properties:
        default: {type: string}
        profiles:
          type: array
          items:
            type: object
            required: [name, title, fields]
            properties:
              name: {type: string}
              title: {type: string}
              description: {type: string}
              fields:
                type: array
                items:
                  type: object
                  required: [name, kind, required, repeatable]
                  properties:
                    name: {type: string}
                    kind: {enum: [name, subject, place, genre, term, title, date, other]}
                    columns: {$ref: "#/components/schemas/Texts"}
                    marc: {$ref: "#/components/schemas/Texts"}
                    authorities: {$ref: "#/components/schemas/Texts"}
                    separator: {type: string}
                    required: {type: boolean}
                    repeatable: {type: boolean}
                    values: {$ref: "#/components/schemas/Texts"}

    CleanForm:
      type: object
      required: [file]
      properties:
        file: {type: string, contentMediaType: application/octet-stream}
        name: {type: string, description: "The file's name, if it comes without one."}
        reply: {enum: [file, report, records, inspect, events, delivery], default: file}
        profile: {type: string, description: "A built-in profile's name, or a YAML file."}
        decisions: {type: string, contentMediaType: text/csv, description: A report with its decision column filled in.}
        column:
          type: array
          items: {type: string}
          description: "COLUMN=KIND, where KIND is name, subject, place, genre, title, date, ignore or a field of the profile."
        authority: {type: array, items: {type: string}, description: 'The authorities to search: "lcsh,lcnaf", or "COLUMN=lcsh".'}
        separator: {type: string, description: 'Between the values in a cell, or "none".'}
        policy: {enum: [balanced, strict]}
        links: {type: boolean, default: true, description: False adds no columns or attributes.}
        any_language: {type: boolean, default: false, description: True matches terms that are tagged as another language than English.}
        add_fast: {type: boolean, default: false, description: True adds the FAST headings of each subject.}
        changed_only: {type: boolean, default: false, description: True writes only the records or rows that changed.}
        batch_size: {type: integer, minimum: 0, description: "Divides MARC or a table into files of so many records, which come as a zip."}
        order: {enum: [count, worth], default: count, description: "Of the report and the values: by frequency, or by what a decision is worth."}
        encoding: {type: string}
        delimiter: {type: string, description: Between the columns of a text table.}
        sheet: {type: string}

    CleanStatus: {enum: [matched, decided, kept, valid, review, conflict, not found, placeholder, not searched]}
    CleanTally: {type: object, propertyNames: {$ref: "#/components/schemas/CleanStatus"}, additionalProperties: {type: integer}}

    CleanCounts:
      type: object
      required: [values, changed, counts, problems, notices, sample]
      properties:
        values: {type: integer}
        changed: {type: integer}
        counts: {$ref: "#/components/schemas/CleanTally"}
        problems: {type: integer}
        notices: {$ref: "#/components/schemas/Texts"}
        sample: {$ref: "#/components/schemas/Sample"}

    CleanPlan:
      type: object
      required: [format, label, mediaType, profile, items, columns, notices]
      properties:
        format: {type: string, description: "A stable id, such as csv, xlsx or mods."}
        label: {type: string}
        mediaType: {type: string}
        encoding: {type: string}
        profile: {type: string}
        items: {type: integer, description: Rows or records.}
        canBatch: {type: boolean, description: Whether it can be divided into batches.}
        notices: {$ref: "#/components/schemas/Texts"}
        columns:
          type: array
          items:
            type: object
            required: [name, kind, values]
            properties:
              name: {type: string}
              kind: {type: string, description: "name, subject, place, genre or term if it is cleaned; title or date if it is only read; else empty."}
              field: {type: string, description: The profile's name for it.}
              separator: {type: string}
              authorities: {$ref: "#/components/schemas/Texts"}
              searched: {type: array, items: {type: string}, description: Those of the authorities that are loaded and used.}
              samples: {$ref: "#/components/schemas/Texts"}
              values: {type: integer}
              recognised: {enum: [words, content], description: How it came by its kind if neither the profile nor a mapping gave it.}
              offer: {type: string, description: "The likely kind of an unsure column, which is not cleaned until it is mapped."}
              evidenceFor: {type: string, description: "The cleaned column whose type, vocabulary, identifier, dates, role or larger place it gives."}
              within: {type: array, items: {type: string}, description: The columns of the larger places that its places must agree with.}
              reason: {type: string, description: "Why it is recognised, offered or read as evidence."}

    CleanEvent:
      type: object
      description: Progress, then each distinct value or, for a delivery, the pieces of the file, the report and the brief authority records, then the summary. A stream that ends without a summary has failed.
      required: [event]
      properties:
        event: {enum: [progress, value, file, report, records, summary, error]}
        data: {type: string, contentEncoding: base64}
        stage: {enum: [reading, matching, comparing, writing]}
        done: {type: integer}
        total: {type: integer, description: 0 if it is not known.}
        value: {$ref: "#/components/schemas/CleanValue"}
        summary: {$ref: "#/components/schemas/CleanSummary"}
        error: {type: string}

    CleanValue:
      type: object
      required: [value, kind, fields, count, status, result]
      properties:
        value: {type: string}
        kind: {type: string}
        fields: {$ref: "#/components/schemas/Texts"}
        count: {type: integer}
        status: {$ref: "#/components/schemas/CleanStatus"}
        result: {type: string, description: The text in the cleaned file.}
        id: {type: string}
        uri: {type: string}
        authority: {$ref: "#/components/schemas/AuthorityName"}
        reason: {type: string}
        doubt: {type: string, description: The kind of thing that keeps it in review.}
        vocabulary: {type: string, description: The authorities that the file or the column gives the value.}
        probability: {$ref: "#/components/schemas/Probability"}
        years: {type: string, description: Set if the value came out otherwise in items of other years.}
        items: {type: string, description: 'Set if some items settled the value: the id that this row''s items point to, or "other".'}
        item: {type: string, description: The key of the one item that a decision was made for.}
        identifier: {type: string, description: What the file gave beside the value.}
        group: {type: integer, description: Numbers unmatched values that look like one another.}
        proposed: {type: string, description: One form for the whole group.}
        decision: {type: string}
        candidates:
          type: array
          items:
            allOf: [{$ref: "#/components/schemas/Heading"}]
            required: [score, reason]
            properties:
              score: {type: number}
              probability: {$ref: "#/components/schemas/Probability"}
              reason: {type: string}
              form: {type: string, description: The heading or variant that the value was compared with.}
              account: {$ref: "#/components/schemas/Account"}
        findings:
          type: array
          items: {$ref: "#/components/schemas/Finding"}
        examples: {$ref: "#/components/schemas/Items"}

    CleanSummary:
      type: object
      required: [plan, values, changed, counts, distinct, findings, groups, problems, problemCount, notices, sample]
      properties:
        plan: {$ref: "#/components/schemas/CleanPlan"}
        values: {type: integer, description: Every occurrence of a controlled value.}
        changed: {type: integer}
        counts: {$ref: "#/components/schemas/CleanTally"}
        distinct: {$ref: "#/components/schemas/CleanTally"}
        findings: {type: integer}
        groups: {type: integer}
        problems:
          type: array
          description: The first of the broken records that were passed through.
          items: {type: object, required: [place, message], properties: {place: {type: string}, message: {type: string}}}
        problemCount: {type: integer}
        records: {type: integer, description: "With only the changed records, or batches: the rows or records that were gone through."}
        changedRecords: {type: integer, description: Those of them that changed.}
        files: {type: integer, description: "The files in the zip that was written, if it is one."}
        notices: {$ref: "#/components/schemas/Texts"}
        sample: {$ref: "#/components/schemas/Sample"}
