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
