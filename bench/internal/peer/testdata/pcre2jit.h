#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

class Engine {
public:
    Engine(const std::vector<std::string> &patterns, Question question, bool utf8) : question(question) {
        refuse_unless(patterns.size() == 1);
        uint32_t options = utf8 ? PCRE2_UTF : 0;
        if (question == Test || question == Spans) options |= PCRE2_NO_AUTO_CAPTURE;
        int error;
        size_t place;
        code = pcre2_compile(PCRE2_SPTR(patterns[0].data()), patterns[0].size(), options, &error, &place, nullptr);
        refuse_unless(code && pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0);
        data = pcre2_match_data_create_from_pattern(code, nullptr);
        offsets = pcre2_get_ovector_pointer(data);
        pcre2_jit_stack_assign(context, nullptr, pcre2_jit_stack_create(1 << 20, 64 << 20, nullptr));
    }

    long checksum(std::string_view text) {
        long sum = 0;
        for (size_t from = 0; from <= text.size(); from = offsets[1]) {
            int groups = pcre2_jit_match(code, PCRE2_SPTR(text.data()), text.size(), from, 0, data, context);
            if (groups == PCRE2_ERROR_NOMATCH) break;
            refuse_unless(groups > 0);
            if (question == Test) return 1;
            for (int i = 0; i < 2 * groups; i++) sum += offsets[i] + 1;  // an unset one is -1
            if (question == FirstGroups) break;
        }
        return sum;
    }

private:
    Question question;
    pcre2_code *code;
    pcre2_match_context *context = pcre2_match_context_create(nullptr);
    pcre2_match_data *data;
    size_t *offsets;
};
