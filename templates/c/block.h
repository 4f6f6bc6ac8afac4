#define {{ upper }}_DATA_BITS {{ code.data_width() }}
#define {{ upper }}_CHECK_BITS {{ code.check_width() }}
#define {{ upper }}_CODE_BITS {{ code.code_width() }}
{%- if !integers %}

// A word is an array with its bit i in bit i % 8 of byte i / 8.
#define {{ upper }}_DATA_BYTES {{ code.data_width().div_ceil(8) }}
#define {{ upper }}_CHECK_BYTES {{ code.check_width().div_ceil(8) }}
#define {{ upper }}_CODE_BYTES {{ code.code_width().div_ceil(8) }}
{%- endif %}

// Bits above a word's width are ignored on the way in, and zero in a new word.

typedef enum {
    {{ upper }}_STATUS_OK,            // the word is a codeword
    {{ upper }}_STATUS_CORRECTED,     // it had an error, which was mended
    {{ upper }}_STATUS_UNCORRECTABLE  // it is no codeword, and was left as received
} {{ name }}_status;

{% if integers -%}
{% include "c/block_integers.h" %}
{%- else -%}
{% include "c/block_arrays.h" %}
{%- endif %}
