<?xml version="1.0" encoding="UTF-8"?>
<collection xmlns="http://www.loc.gov/MARC21/slim">
<record xmlns="http://www.loc.gov/MARC21/slim">
  <leader>00473xz  a2200133o  4500</leader>
  <controlfield tag="001">local_27p6skg3</controlfield>
  <controlfield tag="003">local</controlfield>
  <controlfield tag="005">20261224113531.0</controlfield>
  <controlfield tag="008">261224|| azznnaabn          |n aac     d</controlfield>
  <datafield tag="024" ind1="7" ind2=" "><subfield code="a">https://library.example/local_27p6skg3</subfield><subfield code="2">uri</subfield></datafield>
  <datafield tag="040" ind1=" " ind2=" "><subfield code="a">local</subfield><subfield code="b">eng</subfield><subfield code="c">local</subfield><subfield code="f">local</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Quillfeather, A.</subfield></datafield>
  <datafield tag="667" ind1=" " ind2=" "><subfield code="a">Provisional record from a local authority file, made by authrecon.</subfield></datafield>
  <datafield tag="682" ind1=" " ind2=" "><subfield code="i">This heading has been replaced by</subfield><subfield code="a">Quillfeather, Ada, 1871-1950</subfield><subfield code="0">(local)local_s842wtzg</subfield></datafield>
</record>
<record xmlns="http://www.loc.gov/MARC21/slim">
  <leader>00808cz  a2200217o  4500</leader>
  <controlfield tag="001">local_s842wtzg</controlfield>
  <controlfield tag="003">local</controlfield>
  <controlfield tag="005">20261224113531.0</controlfield>
  <controlfield tag="008">261224|| azznnaabn          |b aac     d</controlfield>
  <datafield tag="024" ind1="7" ind2=" "><subfield code="a">https://library.example/local_s842wtzg</subfield><subfield code="2">uri</subfield></datafield>
  <datafield tag="024" ind1="7" ind2=" "><subfield code="a">http://id.loc.gov/authorities/names/n00000001</subfield><subfield code="2">uri</subfield></datafield>
  <datafield tag="035" ind1=" " ind2=" "><subfield code="z">(local)local_27p6skg3</subfield></datafield>
  <datafield tag="040" ind1=" " ind2=" "><subfield code="a">local</subfield><subfield code="b">eng</subfield><subfield code="c">local</subfield><subfield code="f">local</subfield></datafield>
  <datafield tag="046" ind1=" " ind2=" "><subfield code="f">1871</subfield><subfield code="2">edtf</subfield></datafield>
  <datafield tag="100" ind1="1" ind2=" "><subfield code="a">Quillfeather, Ada,</subfield><subfield code="d">1871-1950</subfield></datafield>
  <datafield tag="400" ind1="0" ind2=" "><subfield code="a">Quillfeather</subfield><subfield code="x"> Ada</subfield></datafield>
  <datafield tag="400" ind1="1" ind2=" "><subfield code="a">Quillfeather, A.</subfield></datafield>
  <datafield tag="667" ind1=" " ind2=" "><subfield code="a">Provisional record from a local authority file, made by authrecon.</subfield></datafield>
  <datafield tag="667" ind1=" " ind2=" "><subfield code="a">The library uses this form in place of that of the linked record.</subfield></datafield>
  <datafield tag="667" ind1=" " ind2=" "><subfield code="a">For authrecon: [{"variants":["Quillfeather -- Ada","Quillfeather, A."]}]</subfield></datafield>
  <datafield tag="670" ind1=" " ind2=" "><subfield code="a">Sponge divers, 1926 (as photographer)</subfield></datafield>
</record>
</collection>
