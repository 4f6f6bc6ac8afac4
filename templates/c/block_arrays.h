// Check bit i is the parity of the data bits in row i.
static const uint8_t {{ name }}_encoder_rows[{{ upper }}_CHECK_BITS][{{ upper }}_DATA_BYTES] = {
{%- for row in code.encoder.rows() %}
    {{ literal::bytes(row, 4) }},
{%- endfor %}
};

// Syndrome bit i is the parity of the code bits in row i.
static const uint8_t {{ name }}_checker_rows[{{ upper }}_CHECK_BITS][{{ upper }}_CODE_BYTES] = {
{%- for row in code.checker.rows() %}
    {{ literal::bytes(row, 4) }},
{%- endfor %}
};

// The codeword of all-zero data: the bits that are stored inverted.
static const uint8_t {{ name }}_offset[{{ upper }}_CODE_BYTES] =
    {{ literal::bytes(&code.offset(), 4) }};

// Where the data bits lie in a codeword.
static const struct {{ name }}_run { size_t data, code, length; } {{ name }}_runs[{{ runs.len() }}] = {
{%- for run in runs %}
    { {{- run.data }}, {{ run.code }}, {{ run.length -}} },
{%- endfor %}
};

static inline unsigned {{ name }}_bit(const uint8_t *word, size_t index)
{
    return ((unsigned)word[index / 8] >> (index % 8)) & 1u;
}

// Adds `bit`, which is 0 or 1, to a bit of `word`.
static inline void {{ name }}_add_bit(uint8_t *word, size_t index, unsigned bit)
{
    word[index / 8] = (uint8_t)(word[index / 8] ^ (bit << (index % 8)));
}

// 1 if `word` has an odd number of ones under `mask`, else 0.
static inline unsigned {{ name }}_parity(const uint8_t *word, const uint8_t *mask, size_t size)
{
    unsigned bits = 0;
    for (size_t i = 0; i < size; i++) bits ^= (unsigned)(word[i] & mask[i]);
    bits ^= bits >> 4;
    bits ^= bits >> 2;
    bits ^= bits >> 1;
    return bits & 1u;
}

// Copies a codeword, and flips the bits that are stored inverted.
static inline void {{ name }}_invert(const uint8_t *from, uint8_t *to)
{
    for (size_t i = 0; i < {{ upper }}_CODE_BYTES; i++) to[i] = (uint8_t)(from[i] ^ {{ name }}_offset[i]);
}

// Gives the codeword of `data`.
static inline void {{ name }}_encode(
    const uint8_t data[{{ upper }}_DATA_BYTES], uint8_t code[{{ upper }}_CODE_BYTES])
{
    static const size_t check_positions[{{ upper }}_CHECK_BITS] = {
        {{ self.check_positions() }}
    };
    uint8_t plain[{{ upper }}_CODE_BYTES] = {0};
    for (const struct {{ name }}_run *run = {{ name }}_runs; run < {{ name }}_runs + {{ runs.len() }}; run++) {
        for (size_t i = 0; i < run->length; i++) {
            {{ name }}_add_bit(plain, run->code + i, {{ name }}_bit(data, run->data + i));
        }
    }
    for (size_t row = 0; row < {{ upper }}_CHECK_BITS; row++) {
        const uint8_t *mask = {{ name }}_encoder_rows[row];
        {{ name }}_add_bit(plain, check_positions[row], {{ name }}_parity(data, mask, {{ upper }}_DATA_BYTES));
    }
    {{ name }}_invert(plain, code);
}

// Gives the syndrome of `code`, which is zero for a codeword.
static inline void {{ name }}_syndrome(
    const uint8_t code[{{ upper }}_CODE_BYTES], uint8_t syndrome[{{ upper }}_CHECK_BYTES])
{
    uint8_t plain[{{ upper }}_CODE_BYTES];
    {{ name }}_invert(code, plain);
    for (size_t i = 0; i < {{ upper }}_CHECK_BYTES; i++) syndrome[i] = 0;
    for (size_t row = 0; row < {{ upper }}_CHECK_BITS; row++) {
        const uint8_t *mask = {{ name }}_checker_rows[row];
        {{ name }}_add_bit(syndrome, row, {{ name }}_parity(plain, mask, {{ upper }}_CODE_BYTES));
    }
}

// Gives the data bits of `code`, without any correction.
static inline void {{ name }}_extract(
    const uint8_t code[{{ upper }}_CODE_BYTES], uint8_t data[{{ upper }}_DATA_BYTES])
{
    uint8_t plain[{{ upper }}_CODE_BYTES];
    {{ name }}_invert(code, plain);
    for (size_t i = 0; i < {{ upper }}_DATA_BYTES; i++) data[i] = 0;
    for (const struct {{ name }}_run *run = {{ name }}_runs; run < {{ name }}_runs + {{ runs.len() }}; run++) {
        for (size_t i = 0; i < run->length; i++) {
            {{ name }}_add_bit(data, run->data + i, {{ name }}_bit(plain, run->code + i));
        }
    }
}
{%- if code.corrects == 0 %}

// Checks `code`. This code only detects errors, so the word stays as it is.
{%- else %}

{% include "c/locate_arrays.h" %}

// Mends `code` in place.
{%- endif %}
static inline {{ name }}_status {{ name }}_correct(uint8_t code[{{ upper }}_CODE_BYTES])
{
    uint8_t syndrome[{{ upper }}_CHECK_BYTES];
    unsigned any = 0;
    {{ name }}_syndrome(code, syndrome);
    for (size_t i = 0; i < {{ upper }}_CHECK_BYTES; i++) any |= syndrome[i];
    if (any == 0) return {{ upper }}_STATUS_OK;
{%- if code.corrects == 0 %}
    return {{ upper }}_STATUS_UNCORRECTABLE;
{%- else %}
    uint8_t error[{{ upper }}_CODE_BYTES];
    if (!{{ name }}_locate(syndrome, error)) return {{ upper }}_STATUS_UNCORRECTABLE;
    for (size_t i = 0; i < {{ upper }}_CODE_BYTES; i++) code[i] = (uint8_t)(code[i] ^ error[i]);
    return {{ upper }}_STATUS_CORRECTED;
{%- endif %}
}

// Gives the data of `code`, after any correction.
static inline {{ name }}_status {{ name }}_decode(
    const uint8_t code[{{ upper }}_CODE_BYTES], uint8_t data[{{ upper }}_DATA_BYTES])
{
    uint8_t mended[{{ upper }}_CODE_BYTES];
    for (size_t i = 0; i < {{ upper }}_CODE_BYTES; i++) mended[i] = code[i];
    const {{ name }}_status status = {{ name }}_correct(mended);
    {{ name }}_extract(mended, data);
    return status;
}
