<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE rfc [
  <!ENTITY nbsp "&#160;">
]>
<rfc version="3" docName="draft-example-hold-00" category="info" ipr="trust200902">
  <front>
    <title>The Hold Header Field</title>
  </front>
  <middle>
    <section anchor="syntax">
      <name>Syntax</name>
      <t>
        This invented field asks a depot to keep a parcel. Its syntax is given in ABNF
        <xref target="RFC5234"/>. The rules token and OWS are defined in <xref target="RFC9110"/>.
      </t>
      <sourcecode type="abnf"><![CDATA[
Hold       = 1#hold-order
hold-order = hold-days *( OWS ";" OWS token )
hold-days  = "days=" 1*2DIGIT
Hold-At    = depot-uri
depot-uri  = <absolute-URI, see [RFC3986], Section 4.3>
Hold-Until = "Mon" / "Tue" / "Wed" / "Thu" / "Fri"
hold-note  = 1*( %x20-21 / %x23-7E ) ; any character except DQUOTE
]]></sourcecode>
      <t>For example:</t>
      <sourcecode type="http-message">
Hold: days=3, days=10; cold
Hold-At: https://depot.example/north
Hold-Until: Fri
Hold-Until: &lt;day&gt;
</sourcecode>
      <artwork>
weekend-days = 1*DIGIT
</artwork>
      <table>
        <thead>
          <tr><th>Order</th></tr>
        </thead>
        <tbody>
          <tr><td><tt>days=1</tt></td></tr>
          <tr><td><tt>days=2</tt></td></tr>
          <tr><td>days=14</td></tr>
          <tr><td>days=28</td></tr>
        </tbody>
      </table>
    </section>
  </middle>
  <back>
    <references>
      <name>Normative References</name>
      <reference anchor="RFC3986"><seriesInfo name="RFC" value="3986"/></reference>
      <reference anchor="RFC5234"><seriesInfo name="RFC" value="5234"/></reference>
      <reference anchor="RFC9110"><seriesInfo name="RFC" value="9110"/></reference>
    </references>
    <section anchor="collected">
      <name>Collected ABNF</name>
      <sourcecode type="abnf"><![CDATA[
Hold = hold-order *( OWS "," OWS hold-order )
Hold-At = depot-uri
Hold-Until = "Mon" / "Tue" / "Wed" / "Thu" / "Fri"
depot-uri = <absolute-URI, see [RFC3986], Section 4.3>
hold-days = "days=" 1*2DIGIT
hold-note = 1*( %x20-21 / %x23-7E )
hold-order = hold-days *( OWS ";" OWS token )
]]></sourcecode>
    </section>
  </back>
</rfc>
