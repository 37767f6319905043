<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE rfc [
  <!-- Entities, imports, lists and examples that no directive marks: what most drafts have. -->
  <!ENTITY protocol "Ferry Booking">
]>
<rfc version="3" ipr="trust200902" docName="draft-example-ferry-booking-latest" obsoletes="7230">
<front><title>&protocol;</title></front>
<middle>
<section anchor="notation"><name>Notation of &protocol;</name>
<t>This document uses the ABNF of <xref target="RFC5234"/>, with the list extension of
<xref target="HTTP"/>. The rules "token" and "OWS" are defined in <xref target="HTTP"/>.</t>
<sourcecode type="abnf7230"><![CDATA[
  harbour  = <host, see [URI], Section 3.2.2>
  timetable = <absolute-URI, see [URI], Section 4.3>
]]></sourcecode>
</section>
<section anchor="crossing"><name>Crossing</name>
<sourcecode type="abnf7230"><![CDATA[
  Crossing   = 1#leg
  leg        = pier "-" pier [ OWS ";" OWS "at=" Departure ]
  pier       = 3initial
  initial    = %x41-5A   ; A-Z
  piers      = #pier
  Departure  = hour ":" 2DIGIT
  hour       = 2DIGIT    ; 00-23
  Berth      = "deck=" token *( "," token ) / "none"
  berth-line = %s"BERTH " Berth CRLF
  Operator   = harbour [ SP timetable ] [ SP remark ]
  remark     = "(" *( %x20-27 / %x2A-7E / remark ) ")"
  note       = <any visible character>
  slash      = %x2F      ; "/"
  vehicle    = 1*ALPHA "=" 1*2DIGIT "m"  ; see Section 2.1
  plain      = %x20-2E / %x30-7E  ; any ASCII except "/"
]]></sourcecode>
<t>For example:</t>
<sourcecode type="http-message"><![CDATA[
Crossing: OSL-KEL; at=14:00,
  KEL-OSL
Berth: deck=upper
Operator: ferry.example
]]></sourcecode>
<section anchor="vehicles"><name>Vehicles</name>
<t>Examples of valid vehicles:</t>
<artwork>
car=4m
</artwork>
<artwork>
car=5m
</artwork>
<artwork>
car=12m
</artwork>
<artwork>
car= 6m
</artwork>
</section>
<section anchor="delays"><name>Delays</name>
<t>A late crossing is announced like this:</t>
<sourcecode type="http-message">
Departure: 14.30
</sourcecode>
<artwork>
fare = base + cabins * rate
</artwork>
<artwork>
delay = arrival - 15 (in minutes)
Times are those of the pier.
</artwork>
</section>
</section>
</middle>
<back>
<references><name>References</name>
<reference anchor="RFC5234"><seriesInfo name="RFC" value="5234"/></reference>
<reference anchor="HTTP"><seriesInfo name="RFC" value="9110"/></reference>
<reference anchor="URI" target="https://example.org/?a&amp;b"><seriesInfo name="RFC" value="3986"/></reference>
</references>
<section anchor="collected"><name>Collected ABNF</name>
<sourcecode type="abnf"><![CDATA[
Berth = "deck=" token *( "," token ) / "none"
Crossing = leg *( OWS "," OWS leg )
Operator = harbour [ SP timetable ] [ SP remark ]
berth-line = %s"BERTH " Berth CRLF
Departure = hour ":" 2DIGIT
harbour = <host, see [URI], Section 3.2.2>
hour = 2DIGIT
leg = pier "-" pier [ OWS ";" OWS "at=" Departure ]
note = <any visible character>
initial = %x41-5A
pier = 3initial
piers = [ pier *( OWS "," OWS pier ) ]
remark = "(" *( %x20-27 / %x2A-7E / remark ) ")"
plain = %x20-2E / %x30-7E
slash = %x2F
vehicle = 1*ALPHA "=" 1*2DIGIT "m"
timetable = <absolute-URI, see [URI], Section 4.3>
]]></sourcecode>
</section>
</back>
</rfc>
