<?xml version="1.0" encoding="utf-8"?>
<rfc version="3" ipr="trust200902" category="info" submissionType="IETF"
     docName="draft-example-parcel-label-latest">
<front>
<title>The Parcel Label Format</title>
<author><organization>Example Depot</organization></author>
<abstract><t>A parcel label is one line of text that routes a parcel
through a chain of depots. The format is invented, as a sample.</t></abstract>
</front>
<middle>
<section anchor="labels"><name>Labels</name>
<t>The syntax is given in ABNF. A <tt>label</tt> names the parcel and its
<tt>route</tt>, and may add remarks on handling.</t>
<sourcecode type="abnf"><![CDATA[
label     = "PCL" SP parcel-id SP route *( ";" remark )
parcel-id = 2ALPHA "-" 4*8DIGIT  ; issuer and serial number
]]></sourcecode>
<t>For example:</t>
<!-- rfc-abnf: example label -->
<sourcecode type="text" name="example.txt"><![CDATA[
PCL NO-20417 <OSL>BGO;kg=2.5;fragile
]]></sourcecode>
</section>
<section anchor="routes"><name>Routes</name>
<t>A route starts at the depot in angle brackets. Each later depot
is visited in turn.</t>
<sourcecode type="abnf">
route = "&lt;" depot "&gt;" depot *( "/" depot )
depot = 3ALPHA
</sourcecode>
</section>
<section anchor="remarks"><name>Remarks</name>
<t>A depot ignores a <tt>remark</tt> that it cannot act on. The weight
applies to the whole route (<xref target="routes"/>).</t>
<sourcecode type="abnf"><![CDATA[
remark = weight / "fragile" / "upright"
weight = "kg=" 1*3DIGIT [ "." DIGIT ]
]]></sourcecode>
</section>
</middle>
<back>
<section anchor="collected-abnf"><name>Collected ABNF</name>
<sourcecode type="abnf" name="parcel.abnf"><![CDATA[
depot = 3ALPHA
label = "PCL" SP parcel-id SP route *( ";" remark )
parcel-id = 2ALPHA "-" 4*6DIGIT
remark = "fragile" / "upright" / weight
route = "<" depot ">" depot *( "/" depot )
weight = "kg=" 1*3DIGIT [ "." DIGIT ]
]]></sourcecode>
</section>
</back>
</rfc>
