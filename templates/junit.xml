<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="eccrtl" tests="{{ all.tests }}" failures="{{ all.failures }}" errors="{{ all.errors }}">
{%- for suite in suites %}
  <testsuite name="{{ suite.name }}" tests="{{ suite.counts.tests }}" failures="{{ suite.counts.failures }}" errors="{{ suite.counts.errors }}">
  {%- for case in suite.cases %}
    <testcase classname="{{ suite.name }}" name="{{ case.name }}">
    {%- if let Some(element) = case.fault %}
      <{{ element }} message="{{ case.message }}">{{ case.details }}</{{ element }}>
    {%- else %}
      <system-out>{{ case.details }}</system-out>
    {%- endif %}
    </testcase>
  {%- endfor %}
  </testsuite>
{%- endfor %}
</testsuites>

