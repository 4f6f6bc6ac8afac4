{% for line in header -%}
{{ line }}
{% endfor %}
#ifndef ECCRTL_{{ upper }}_H
#define ECCRTL_{{ upper }}_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

{{ body }}

#endif
