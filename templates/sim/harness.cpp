// Answers each line of input bits with "=" and the output bits of the block that argv[1] names.
//
// Verilator has no X. So two copies of the design run, with every unknown value 0 in one and 1 in
// the other, and a bit on which they disagree is answered as x.
{% for file in model_files -%}
#include "{{ file }}"
{% endfor %}
#include <cstdio>
#include <cstring>

static unsigned long long now = 0;
double sc_time_stamp() { return now; }

// Ports are integers or arrays of them, so on a little-endian machine their bytes are in order.
struct Buses {
    unsigned char* stimulus;
    int stimulus_width;
    const unsigned char* response;
    int response_width;
};

static Buses buses_of(Vbench& top, const char* block) {
{%- for block in blocks %}
    if (!strcmp(block, "{{ block.role }}"))
        return {(unsigned char*)&top.{{ block.role }}_stimulus, {{ block.stimulus_width }},
                (const unsigned char*)&top.{{ block.role }}_response, {{ block.response_width }}};
{%- endfor %}
    exit(2);
}

int main(int argc, char** argv) {
    Verilated::traceEverOn(argc > 2);
    Vbench* copies[2];
    Buses buses[2];
    for (int fill = 0; fill < 2; fill++) {
        Verilated::randReset(fill);
        copies[fill] = new Vbench(fill ? "ones" : "zeros");
        buses[fill] = buses_of(*copies[fill], argv[1]);
        copies[fill]->eval();
    }
{%- if traces %}
    VerilatedVcdC waves;
    if (argc > 2) {
        copies[0]->trace(&waves, 99);
        waves.open(argv[2]);
    }
{%- endif %}

    const int inputs = buses[0].stimulus_width, outputs = buses[0].response_width;
    char* line = new char[inputs + outputs + 2];
    while (fread(line, inputs + 1, 1, stdin) == 1 && !Verilated::gotFinish()) {
        const int bytes = (inputs + 7) / 8;
        memset(buses[0].stimulus, 0, bytes);
        for (int bit = 0; bit < inputs; bit++)
            buses[0].stimulus[bit / 8] |= (line[inputs - 1 - bit] & 1) << bit % 8;
        memcpy(buses[1].stimulus, buses[0].stimulus, bytes);
        for (int fill = 0; fill < 2; fill++) {
            Verilated::randReset(fill);
            copies[fill]->eval();
        }
{%- if traces %}
        if (waves.isOpen()) waves.dump((vluint64_t)now);
{%- endif %}
        now++;

        line[0] = '=';
        for (int bit = 0; bit < outputs; bit++) {
            const int ones = (buses[0].response[bit / 8] >> bit % 8 & 1)
                           + (buses[1].response[bit / 8] >> bit % 8 & 1);
            line[outputs - bit] = "0x1"[ones];
        }
        line[outputs + 1] = '\n';
        fwrite(line, outputs + 2, 1, stdout);
    }
{%- if traces %}
    if (waves.isOpen()) waves.dump((vluint64_t)now);
    waves.close();
{%- endif %}
    return 0;
}

