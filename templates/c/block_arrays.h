// Check bit i is the parity of the data bits in row i.
static const uint8_t {{ stem }}_encoder_rows[{{ sizes }}_CHECK_BITS][{{ sizes }}_DATA_BYTES] = {
{%- for row in code.encoder.rows() %}
    {{ literal::bytes(row, 4) }},
{%- endfor %}
};

// Syndrome bit i is the parity of the code bits in row i.
static const uint8_t {{ stem }}_checker_rows[{{ sizes }}_CHECK_BITS][{{ sizes }}_CODE_BYTES] = {
{%- for row in code.checker.rows() %}
    {{ literal::bytes(row, 4) }},
{%- endfor %}
};

// The codeword of all-zero data: the bits that are stored inverted.
static const uint8_t {{ stem }}_offset[{{ sizes }}_CODE_BYTES] =
    {{ literal::bytes(&code.offset(), 4) }};

// Where the data bits lie in a codeword.
static const struct {{ stem }}_run { size_t data, code, length; } {{ stem }}_runs[{{ runs.len() }}] = {
{%- for run in runs %}
    { {{- run.data }}, {{ run.code }}, {{ run.length -}} },
{%- endfor %}
};

static inline unsigned {{ stem }}_bit(const uint8_t *word, size_t index)
{
    return ((unsigned)word[index / 8] >> (index % 8)) & 1u;
}

// Adds `bit`, which is 0 or 1, to a bit of `word`.
static inline void {{ stem }}_add_bit(uint8_t *word, size_t index, unsigned bit)
{
    word[index / 8] = (uint8_t)(word[index / 8] ^ (bit << (index % 8)));
}

// 1 if `word` has an odd number of ones under `mask`, else 0.
static inline unsigned {{ stem }}_parity(const uint8_t *word, const uint8_t *mask, size_t size)
{
    unsigned bits = 0;
    for (size_t i = 0; i < size; i++) bits ^= (unsigned)(word[i] & mask[i]);
    bits ^= bits >> 4;
    bits ^= bits >> 2;
    bits ^= bits >> 1;
    return bits & 1u;
}

// Copies a codeword, and flips the bits that are stored inverted.
static inline void {{ stem }}_invert(const uint8_t *from, uint8_t *to)
{
    for (size_t i = 0; i < {{ sizes }}_CODE_BYTES; i++) to[i] = (uint8_t)(from[i] ^ {{ stem }}_offset[i]);
}

// Gives the codeword of `data`.
static inline void {{ stem }}_encode(
    const uint8_t data[{{ sizes }}_DATA_BYTES], uint8_t code[{{ sizes }}_CODE_BYTES])
{
    static const size_t check_positions[{{ sizes }}_CHECK_BITS] = {
        {{ self.check_positions() }}
    };
    uint8_t plain[{{ sizes }}_CODE_BYTES] = {0};
    for (const struct {{ stem }}_run *run = {{ stem }}_runs; run < {{ stem }}_runs + {{ runs.len() }}; run++) {
        for (size_t i = 0; i < run->length; i++) {
            {{ stem }}_add_bit(plain, run->code + i, {{ stem }}_bit(data, run->data + i));
        }
    }
    for (size_t row = 0; row < {{ sizes }}_CHECK_BITS; row++) {
        const uint8_t *mask = {{ stem }}_encoder_rows[row];
        {{ stem }}_add_bit(plain, check_positions[row], {{ stem }}_parity(data, mask, {{ sizes }}_DATA_BYTES));
    }
    {{ stem }}_invert(plain, code);
}

// Gives the syndrome of `code`, which is zero for a codeword.
static inline void {{ stem }}_syndrome(
    const uint8_t code[{{ sizes }}_CODE_BYTES], uint8_t syndrome[{{ sizes }}_CHECK_BYTES])
{
    uint8_t plain[{{ sizes }}_CODE_BYTES];
    {{ stem }}_invert(code, plain);
    for (size_t i = 0; i < {{ sizes }}_CHECK_BYTES; i++) syndrome[i] = 0;
    for (size_t row = 0; row < {{ sizes }}_CHECK_BITS; row++) {
        const uint8_t *mask = {{ stem }}_checker_rows[row];
        {{ stem }}_add_bit(syndrome, row, {{ stem }}_parity(plain, mask, {{ sizes }}_CODE_BYTES));
    }
}

// Gives the data bits of `code`, without any correction.
static inline void {{ stem }}_extract(
    const uint8_t code[{{ sizes }}_CODE_BYTES], uint8_t data[{{ sizes }}_DATA_BYTES])
{
    uint8_t plain[{{ sizes }}_CODE_BYTES];
    {{ stem }}_invert(code, plain);
    for (size_t i = 0; i < {{ sizes }}_DATA_BYTES; i++) data[i] = 0;
    for (const struct {{ stem }}_run *run = {{ stem }}_runs; run < {{ stem }}_runs + {{ runs.len() }}; run++) {
        for (size_t i = 0; i < run->length; i++) {
            {{ stem }}_add_bit(data, run->data + i, {{ stem }}_bit(plain, run->code + i));
        }
    }
}
{%- if code.corrects == 0 %}

// Checks `code`. This code only detects errors, so the word stays as it is.
{%- else %}

{% include "c/locate_arrays.h" %}

// Mends `code` in place.
{%- endif %}
static inline {{ name }}_status {{ stem }}_correct(uint8_t code[{{ sizes }}_CODE_BYTES])
{
    uint8_t syndrome[{{ sizes }}_CHECK_BYTES];
    unsigned any = 0;
    {{ stem }}_syndrome(code, syndrome);
    for (size_t i = 0; i < {{ sizes }}_CHECK_BYTES; i++) any |= syndrome[i];
    if (any == 0) return {{ upper }}_STATUS_OK;
{%- if code.corrects == 0 %}
    return {{ upper }}_STATUS_UNCORRECTABLE;
{%- else %}
    uint8_t error[{{ sizes }}_CODE_BYTES];
    if (!{{ stem }}_locate(syndrome, error)) return {{ upper }}_STATUS_UNCORRECTABLE;
    for (size_t i = 0; i < {{ sizes }}_CODE_BYTES; i++) code[i] = (uint8_t)(code[i] ^ error[i]);
    return {{ upper }}_STATUS_CORRECTED;
{%- endif %}
}

{% let prefix = stem.as_str() -%}
{% include "c/decode_arrays.h" %}
