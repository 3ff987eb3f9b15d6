{# The fixed parts of an Excel workbook (ECMA-376). Style 1 is text, and style 2 bold text. #}
{% set host = "http://schemas.openxmlformats.org" %}
{% set main = host ~ "/spreadsheetml/2006/main" %}
{% set related = host ~ "/officeDocument/2006/relationships" %}
{% set media = "application/vnd.openxmlformats-officedocument.spreadsheetml" %}

{% macro types(sheets) %}
<Types xmlns="{{ host }}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{{ media }}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{{ media }}.styles+xml"/>
{% for name in sheets %}
<Override PartName="/xl/worksheets/sheet{{ loop.index }}.xml" ContentType="{{ media }}.worksheet+xml"/>
{% endfor %}
</Types>
{% endmacro %}

{% macro package(sheets) %}
<Relationships xmlns="{{ host }}/package/2006/relationships">
<Relationship Id="rId1" Type="{{ related }}/officeDocument" Target="xl/workbook.xml"/>
</Relationships>
{% endmacro %}

{% macro workbook(sheets) %}
<workbook xmlns="{{ main }}" xmlns:r="{{ related }}"><bookViews><workbookView/></bookViews><sheets>
{% for name in sheets %}
<sheet name="{{ name }}" sheetId="{{ loop.index }}" r:id="rId{{ loop.index }}"/>
{% endfor %}
</sheets></workbook>
{% endmacro %}

{% macro relations(sheets) %}
<Relationships xmlns="{{ host }}/package/2006/relationships">
{% for name in sheets %}
<Relationship Id="rId{{ loop.index }}" Type="{{ related }}/worksheet" Target="worksheets/sheet{{ loop.index }}.xml"/>
{% endfor %}
<Relationship Id="rId{{ sheets | length + 1 }}" Type="{{ related }}/styles" Target="styles.xml"/>
</Relationships>
{% endmacro %}

{% macro styles(sheets) %}
<styleSheet xmlns="{{ main }}">
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>
{% endmacro %}

{% macro sheet_start(columns) %}
<worksheet xmlns="{{ main }}">
<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>
{% for column in columns %}
<col min="{{ loop.index }}" max="{{ loop.index }}" width="{{ 9 if column.kind in ("integer", "plain") else 25 }}" style="1" customWidth="1"/>
{% endfor %}
</cols>
<sheetData>
{% endmacro %}

{% macro sheet_end() %}</sheetData></worksheet>{% endmacro %}
