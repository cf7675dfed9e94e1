// Errors, views of arrays, and the crossing between C++ and the library.
#ifndef FESRA_CORE_HPP
#define FESRA_CORE_HPP

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "../fesra.h"

namespace fesra {

/// A call that failed. what() names the cause and the cure.
class Error : public std::runtime_error {
public:
    Error(fesra_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    /// Such as FESRA_NOT_CONVERGED.
    fesra_status status() const noexcept { return status_; }

private:
    fesra_status status_;
};

/// A borrowed array: any contiguous container, a C array, {pointer, length} or, as an input, a list in braces.
template <class T> class Span {
public:
    Span() = default;
    template <class U, class = std::enable_if_t<std::is_convertible_v<U (*)[], T (*)[]>>>
    Span(U *data, size_t size) : data_(data), size_(size) {}
    template <class C, class U = std::remove_pointer_t<decltype(std::data(std::declval<C &>()))>,
              class = std::enable_if_t<std::is_convertible_v<U (*)[], T (*)[]>>>
    Span(C &&container) : data_(std::data(container)), size_(std::size(container)) {}
    template <class U = T, class = std::enable_if_t<std::is_const_v<U>>>
    Span(std::initializer_list<std::remove_const_t<T>> list) : data_(std::data(list)), size_(list.size()) {}

    T *data() const noexcept { return size_ > 0 ? data_ : nullptr; }
    size_t size() const noexcept { return size_; }
    bool empty() const noexcept { return size_ == 0; }
    T *begin() const noexcept { return data_; }
    T *end() const noexcept { return data_ + size_; }
    T &operator[](size_t i) const noexcept { return data_[i]; }

private:
    T *data_ = nullptr;
    size_t size_ = 0;
};

/// Numbers that are read, and numbers that are written. An optional output is left out by being empty.
using Input = Span<const double>;
using Output = Span<double>;
using Vector = std::vector<double>;

/// A borrowed name.
class Text {
public:
    Text(const char *text) : text_(text) {}
    Text(const std::string &text) : text_(text.c_str()) {
        if (text.find('\0') != std::string::npos)
            throw Error(FESRA_INVALID_VALUE, "the text \"" + std::string(text_) + "\" goes on past a NUL; remove it");
    }
    operator const char *() const noexcept { return text_; }

private:
    const char *text_;
};

inline std::string version() { return fesra_version(); }
inline uint32_t abi_version() { return fesra_abi_version(); }

namespace detail {

/// Where the innermost call into the library on this thread takes its callbacks' exception.
inline thread_local std::exception_ptr *thrown = nullptr;

/// Calls a function of fesra.h, and throws what a callback threw or else the library's error.
template <class... Parameters, class... Arguments>
void call(fesra_status (*function)(Parameters...), Arguments &&...arguments) {
    std::exception_ptr caught, *const outer = std::exchange(thrown, &caught);
    const fesra_status status = function(arguments...);
    thrown = outer;
    if (caught) std::rethrow_exception(caught);
    if (status != FESRA_OK) throw Error(status, fesra_last_error());
}

/// As call, for a function whose last argument is its one output.
template <class T, class Function, class... Arguments> T get(Function function, Arguments &&...arguments) {
    T out{};
    call(function, arguments..., &out);
    return out;
}

/// Runs the body of a callback. From its first exception on, it tells the library to stop.
template <class Body> int32_t shield(Body &&body) noexcept {
    if (thrown && *thrown) return -1;
    std::exception_ptr *const caught = std::exchange(thrown, nullptr);
    int32_t status = -1;
    try {
        status = body();
    } catch (...) {
        if (caught) *caught = std::current_exception();
    }
    thrown = caught;
    return status;
}

/// Calls a function that returns a bool or nothing, which counts as true.
template <class Function, class... Arguments> bool agrees(Function &function, Arguments... arguments) {
    using Answer = decltype(function(arguments...));
    static_assert(std::is_void_v<Answer> || std::is_same_v<Answer, bool>, "the callback must return void or bool");
    if constexpr (std::is_void_v<Answer>) {
        function(arguments...);
        return true;
    } else {
        return function(arguments...);
    }
}

/// A product that stays at SIZE_MAX, which no array reaches, where it would overflow.
inline size_t times(size_t a, size_t b) noexcept { return b != 0 && a > SIZE_MAX / b ? SIZE_MAX : a * b; }

/// The data of an array that must hold rows x columns numbers.
template <class T> T *sized(const char *name, Span<T> array, size_t rows, size_t columns = 1) {
    if (array.size() != times(rows, columns)) {
        const std::string by = columns == 1 ? "" : " x " + std::to_string(columns);
        throw Error(FESRA_WRONG_SIZE, std::string(name) + " has " + std::to_string(array.size()) +
                                          " numbers; it needs " + std::to_string(rows) + by);
    }
    return array.data();
}

template <class T> T *optional(const char *name, Span<T> array, size_t rows, size_t columns = 1) {
    return array.empty() ? nullptr : sized(name, array, rows, columns);
}

/// Owns a handle. Once it has been moved from, its methods throw.
template <class T, void (*Free)(T *)> class Owner {
public:
    /// The handle, for fesra.h. It stays this object's.
    T *handle() const noexcept { return handle_.get(); }

protected:
    /// Takes what a constructor of fesra.h makes, even if a callback threw on the way.
    template <class Function, class... Arguments> void make(Function function, Arguments &&...arguments) {
        struct Made {
            Owner &owner;
            T *handle;
            ~Made() {
                if (handle) owner.handle_.reset(handle);
            }
        } made{*this, nullptr};
        call(function, arguments..., &made.handle);
    }

private:
    struct Deleter {
        void operator()(T *handle) const noexcept { Free(handle); }
    };
    std::unique_ptr<T, Deleter> handle_;
};

/// An owner whose copies are independent.
template <class T, void (*Free)(T *), fesra_status (*Clone)(const T *, T **)> class Value : public Owner<T, Free> {
public:
    Value() = default;
    Value(const Value &other) : Owner<T, Free>() { this->make(Clone, other.handle()); }
    Value(Value &&) noexcept = default;
    Value &operator=(const Value &other) { return *this = Value(other); }
    Value &operator=(Value &&) noexcept = default;
};

} // namespace detail
/// Lets `wants_stop` stop the long calls that this thread makes from now on, by returning true or by throwing.
/// It is asked about ten times a second. With no argument, it removes the last one.
inline void set_interrupt(std::function<bool()> wants_stop = {}) {
    static thread_local std::function<bool()> kept;
    kept = std::move(wants_stop);
    const fesra_interrupt ask = [](void *) { return detail::shield([] { return kept() ? 1 : 0; }); };
    detail::call(fesra_set_interrupt, kept ? ask : nullptr, nullptr);
}

} // namespace fesra

#endif
