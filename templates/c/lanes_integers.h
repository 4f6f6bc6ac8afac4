{%- let data_t = literal::integer_type(code.data_width() * count) -%}
{%- let check_t = literal::integer_type(code.check_width() * count) -%}
{%- let code_t = literal::integer_type(code.code_width() * count) -%}
{%- let word_t = literal::working_type(code.code_width() * count) -%}
{%- let lane_data_t = literal::integer_type(code.data_width()) -%}
{%- let lane_code_t = literal::integer_type(code.code_width()) -%}
// The `width` bits of `word` that belong to codeword `index`.
static inline {{ word_t }} {{ name }}_take({{ word_t }} word, size_t index, size_t width)
{
    {{ word_t }} part = 0;
    for (size_t i = 0; i < width; i++) part |= ((word >> {{ name }}_position(index, width, i)) & 1u) << i;
    return part;
}

// The word that holds `part` for codeword `index`, and zeros for the others.
static inline {{ word_t }} {{ name }}_place({{ word_t }} part, size_t index, size_t width)
{
    {{ word_t }} word = 0;
    for (size_t i = 0; i < width; i++) word |= ((part >> i) & 1u) << {{ name }}_position(index, width, i);
    return word;
}

// The codewords of `data`.
static inline {{ code_t }} {{ name }}_encode({{ data_t }} data)
{
    {{ word_t }} code = 0;
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        const {{ lane_data_t }} part = ({{ lane_data_t }}){{ name }}_take(data, index, {{ sizes }}_DATA_BITS);
        code |= {{ name }}_place({{ stem }}_encode(part), index, {{ sizes }}_CODE_BITS);
    }
    return ({{ code_t }})code;
}

// The codewords' syndromes, side by side.
static inline {{ check_t }} {{ name }}_syndrome({{ code_t }} code)
{
    {{ word_t }} syndrome = 0;
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        const {{ lane_code_t }} part = ({{ lane_code_t }}){{ name }}_take(code, index, {{ sizes }}_CODE_BITS);
        syndrome |= ({{ word_t }}){{ stem }}_syndrome(part) << (index * {{ sizes }}_CHECK_BITS);
    }
    return ({{ check_t }})syndrome;
}

// The data bits of `code`, without any correction.
static inline {{ data_t }} {{ name }}_extract({{ code_t }} code)
{
    {{ word_t }} data = 0;
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        const {{ lane_code_t }} part = ({{ lane_code_t }}){{ name }}_take(code, index, {{ sizes }}_CODE_BITS);
        data |= {{ name }}_place({{ stem }}_extract(part), index, {{ sizes }}_DATA_BITS);
    }
    return ({{ data_t }})data;
}

// Mends `*code` in place. One uncorrectable codeword makes the word so; the others are still mended.
static inline {{ name }}_status {{ name }}_correct({{ code_t }} *code)
{
    {{ name }}_status worst = {{ upper }}_STATUS_OK;
    for (size_t index = 0; index < {{ upper }}_CODEWORDS; index++) {
        const {{ word_t }} received = {{ name }}_take(*code, index, {{ sizes }}_CODE_BITS);
        {{ lane_code_t }} part = ({{ lane_code_t }})received;
        const {{ name }}_status status = {{ stem }}_correct(&part);
        *code = ({{ code_t }})(*code ^ {{ name }}_place(received ^ part, index, {{ sizes }}_CODE_BITS));
        if (status > worst) worst = status;
    }
    return worst;
}

{% let prefix = name -%}
{% include "c/decode_integers.h" %}
