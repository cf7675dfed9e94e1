// The MEX gateway: fesra_mex(name, inputs...). Only the package +fesra calls it, and fesra_build builds it.
// calls.inc has a call for each function of fesra.h but those bound here.
#include <chrono>
#include <thread>

#include "call.hpp"

namespace {

struct Entry {
    void (*run)(Call &);
    int inputs;
};

std::map<std::string, Entry> entries;
std::map<fesra_status, std::string> identifiers;

// Tells a model's progress at most 20 times a second.
class Progress {
public:
    Progress(Call &call, const Value &function) : call_(call), function_(const_cast<mxArray *>(function.value)) {}

    static int32_t tell(void *user, size_t done, size_t total) {
        Progress &self = *static_cast<Progress *>(user);
        const auto now = std::chrono::steady_clock::now();
        const bool shows_end = done == total && !mxIsEmpty(self.function_);
        if (now < self.next_ && !shows_end) return 0;
        self.next_ = now + std::chrono::milliseconds(50);
        return self.call_.shielded([&] {
            mxArray *counts = mxCreateDoubleMatrix(1, 2, mxREAL);
            mxGetPr(counts)[0] = done, mxGetPr(counts)[1] = total;
            mxArray *answer = self.call_.call_back("fesra.internal.tellProgress", {self.function_, counts});
            mxDestroyArray(counts);
            if (answer) mxDestroyArray(answer);
            return answer ? 0 : -1;
        });
    }

private:
    Call &call_;
    mxArray *function_;
    std::chrono::steady_clock::time_point next_;
};

// Binds fesra_set_interrupt. Ctrl-C gets through only while MATLAB code runs, so a long call runs a little of it.
class Interruptible {
public:
    Interruptible() {
        if (outermost_) fesra_set_interrupt(ask, nullptr);
    }

    ~Interruptible() {
        if (outermost_) fesra_set_interrupt(nullptr, nullptr);
    }

private:
    static int32_t ask(void *) {
        Call &call = *registry.current;
        return call.shielded([&] {
            mxArray *nothing = mxCreateDoubleMatrix(0, 0, mxREAL);
            mxArray *answer = call.call_back("fesra.internal.tellProgress", {nothing, nothing});
            mxDestroyArray(nothing);
            if (answer) mxDestroyArray(answer);
            return answer ? 0 : -1;
        });
    }

    const bool outermost_ = !registry.current;
};

// A law written in MATLAB. Numbers cross as one vector each way, complex ones as pairs.
struct Law {
    mxArray *step;
    size_t parameters, history, width;
    std::thread::id thread = std::this_thread::get_id();

    static int32_t run(void *user, const double *strain, const double *old, const double *parameters, double *stress,
                       double *tangent, double *history, double *jacobian) {
        const Law &law = *static_cast<Law *>(user);
        // MATLAB has one thread. An analysis with "threads" that is refused here goes on with that one.
        if (std::this_thread::get_id() != law.thread) return -1;
        Call &call = *registry.current;
        return call.shielded([&] {
            const size_t w = law.width, h = w * law.history, inputs = 1 + law.history + law.parameters;
            const size_t slopes = jacobian ? (1 + law.history) * inputs : 0;
            mxArray *in = mxCreateDoubleMatrix(w, inputs, mxREAL), *wanted = mxCreateDoubleScalar(slopes);
            std::copy_n(parameters, w * law.parameters, std::copy_n(old, h, std::copy_n(strain, w, mxGetPr(in))));
            mxArray *out = call.call_back("fesra.internal.stepLaw", {law.step, in, wanted});
            mxDestroyArray(in), mxDestroyArray(wanted);
            if (!out) return -1;
            const Value answer = Value(out, "the law's answer").array();
            const bool solved = !answer.empty();
            if (solved) {
                answer.fit({2 * w + h + slopes});
                std::copy_n(answer.data(), w, stress);
                if (!std::isnan(answer.data()[w]) || w == 1) std::copy_n(answer.data() + w, w, tangent);
                std::copy_n(answer.data() + 2 * w, h, history);
                std::copy_n(answer.data() + 2 * w + h, slopes, jacobian);
            }
            mxDestroyArray(out);
            return solved ? 0 : 1;
        });
    }

    static void release(void *user) {
        const std::unique_ptr<Law> law(static_cast<Law *>(user));
        registry.released.push_back(law->step);
    }
};

size_t words(const std::string &names) {
    const auto gap = [&](size_t i) { return names[i] == ' ' || names[i] == ','; };
    size_t count = 0;
    for (size_t i = 0; i < names.size(); i++) count += !gap(i) && (i == 0 || gap(i - 1));
    return count;
}

} // namespace

#define HANDLE(type)                                    \
    template <> struct Kind<type> {                     \
        static constexpr char name[] = #type;           \
        static constexpr auto free = type##_free;       \
    };
#define STATUS(status, name) static const auto status_##name = identifiers.emplace(status, "fesra:" #name);
#define CALL(name, inputs)                                                                  \
    static void call_##name(Call &call);                                                    \
    static const auto entry_##name = entries.emplace(#name, Entry{call_##name, inputs});    \
    static void call_##name(Call &call)

#include "calls.inc"

// Replaces fesra_analysis_run: fesra.Analysis loops over ask and tell, so no evaluator runs inside the library.

// Freeing twice is harmless, since Octave runs delete again after an explicit one.
CALL(free, 1) {
    const Value id = call.input(0, "object");
    if (mxIsUint64(id.value) && id.size() == 1) registry.objects.erase(*static_cast<uint64_t *>(mxGetData(id.value)));
}

// Binds fesra_version, fesra_abi_version. Replaces fesra_last_error: each error carries it.
CALL(version, 0) {
    call.give(0, mxCreateString(fesra_version()));
    call.give(1, mxCreateDoubleScalar(fesra_abi_version()));
    call.give(2, mxCreateDoubleScalar(registry.objects.size()));
}

// Binds fesra_law_new.
CALL(law_new, 5) {
    const auto name = call.input(0, "name").text(0), parameters = call.input(1, "parameters").text(0);
    const auto history = call.input(2, "history").text(0), jacobian = call.input(3, "jacobian").text(0);
    auto law = std::make_unique<Law>(Law{mxDuplicateArray(call.input(4, "step").value), words(parameters),
                                         words(history), jacobian == "complex_step" ? 2u : 1u});
    fesra_law *made = nullptr;
    check(fesra_law_new(name.c_str(), parameters.c_str(), history.c_str(), jacobian.c_str(), Law::run, law.get(),
                        Law::release, &made));
    mexMakeArrayPersistent(law.release()->step);
    call.give(0, own(made, false));
}

// Binds fesra_result_count, fesra_result_name, fesra_result_text, fesra_result_shape, fesra_result_get.
// It gives a cell array with a row for each entry: its name and its value.
CALL(result_entries, 1) {
    const fesra_result *result = call.handle<fesra_result>(call.input(0, "result"));
    size_t count = 0;
    check(fesra_result_count(result, &count));
    mxArray *rows = mxCreateCellMatrix(count, 2);
    for (size_t i = 0; i < count; i++) {
        const char *name = nullptr, *text = nullptr;
        check(fesra_result_name(result, i, &name));
        check(fesra_result_text(result, name, &text));
        mxSetCell(rows, i, mxCreateString(call.last_used().holds_paths ? shift_indices(name, 1).c_str() : name));
        if (text) {
            mxSetCell(rows, count + i, mxCreateString(text));
            continue;
        }
        size_t rank = 0, length = 0;
        check(fesra_result_shape(result, name, nullptr, 0, &rank));
        Shape shape(std::max<size_t>(rank, 2), 1);
        check(fesra_result_shape(result, name, shape.data(), shape.size(), &rank));
        const std::vector<mwSize> extents(shape.begin(), shape.end());
        mxArray *numbers = mxCreateNumericArray(extents.size(), extents.data(), mxDOUBLE_CLASS, mxREAL);
        check(fesra_result_get(result, name, mxGetPr(numbers), mxGetNumberOfElements(numbers), &length));
        mxSetCell(rows, count + i, numbers);
    }
    call.give(0, rows);
}

// The gateway stays loaded while it has objects.
static void tidy() {
    while (!registry.released.empty()) {
        mxArray *function = registry.released.back();
        registry.released.pop_back();
        mxDestroyArray(function);
    }
    if (registry.current) return;
    if (!registry.objects.empty() && !mexIsLocked()) mexLock();
    if (registry.objects.empty() && mexIsLocked()) mexUnlock();
}

// Returns the error to raise, or NULL. What a callback raised comes before what the library made of it.
static mxArray *serve(int outputs, mxArray **out, int inputs, const mxArray **in) {
    const Interruptible interruptible;
    Call call(outputs, out, in + 1);
    try {
        try {
            const auto entry = entries.find(inputs > 0 ? Value(in[0], "call").text(0) : "");
            if (entry == entries.end() || entry->second.inputs != inputs - 1)
                throw Failure{FESRA_UNKNOWN_NAME, "the gateway has no such call; run fesra_build again"};
            entry->second.run(call);
        } catch (const Failure &) {
            if (!call.interrupt && !call.error) throw;
        }
        if (call.interrupt) std::rethrow_exception(call.interrupt);
        return call.error;
    } catch (const Failure &failure) {
        const char *fields[] = {"identifier", "message"};
        const auto known = identifiers.find(failure.status);
        mxArray *error = mxCreateStructMatrix(1, 1, 2, fields);
        mxSetField(error, 0, fields[0], mxCreateString(known == identifiers.end() ? "fesra:error" : known->second.c_str()));
        mxSetField(error, 0, fields[1], mxCreateString(failure.message.c_str()));
        return error;
    }
}

void mexFunction(int outputs, mxArray *out[], int inputs, const mxArray *in[]) {
    mxArray *error = serve(outputs, out, inputs, in);
    tidy();
    if (error) mexCallMATLAB(0, nullptr, 1, &error, "rethrow");
}
