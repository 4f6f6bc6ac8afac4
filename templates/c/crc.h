// A state has the order of the RTL's: bit {% if reflected %}0{% else %}{{ width - 1 }}{% endif %} holds the highest power of x.
#define {{ upper }}_CRC_BITS {{ width }}

{% if self.fits_an_integer() -%}
{% include "c/crc_integers.h" %}
{%- else -%}
{% include "c/crc_arrays.h" %}
{%- endif %}
