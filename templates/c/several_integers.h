{%- let function = "find" -%}
// The search for errors works on arrays, with bit i in bit i % 8 of byte i / 8.
#define {{ sizes }}_CHECK_BYTES {{ code.check_width().div_ceil(8) }}
#define {{ sizes }}_CODE_BYTES {{ code.code_width().div_ceil(8) }}

{% include "c/bits.h" %}

{% if let Some(algebra) = algebra -%}
{% include "c/field.h" %}

{% include "c/solve.h" %}
{%- else -%}
{% include "c/search.h" %}
{%- endif %}

// The correctable error that gives `syndrome`, or 0 if there is none.
static inline {{ code_t }} {{ stem }}_locate({{ check_t }} syndrome)
{
    uint8_t bytes[{{ sizes }}_CHECK_BYTES], wrong[{{ sizes }}_CODE_BYTES];
    uint64_t error = 0;
    for (size_t i = 0; i < {{ sizes }}_CHECK_BYTES; i++) bytes[i] = (uint8_t)((uint64_t)syndrome >> (8 * i));
    if (!{{ stem }}_find(bytes, wrong)) return 0;
    for (size_t i = 0; i < {{ sizes }}_CODE_BYTES; i++) error |= (uint64_t)wrong[i] << (8 * i);
    return ({{ code_t }})error;
}
