// Named arrays, and the functions that need no other object to make them.
#ifndef FESRA_RESULT_HPP
#define FESRA_RESULT_HPP

#include <algorithm>
#include <optional>

#include "core.hpp"

namespace fesra {

/// Named arrays with shapes, and texts.
class Result : public detail::Owner<fesra_result, fesra_result_free> {
public:
    /// What a function of fesra.h returns through its last argument.
    template <class Function, class... Arguments> static Result of(Function function, Arguments &&...arguments) {
        Result result;
        result.make(function, arguments...);
        return result;
    }

    std::vector<std::string> names() const {
        std::vector<std::string> all(detail::get<size_t>(fesra_result_count, handle()));
        for (size_t i = 0; i < all.size(); i++) all[i] = detail::get<const char *>(fesra_result_name, handle(), i);
        return all;
    }
    bool contains(const std::string &name) const {
        const auto all = names();
        return std::find(all.begin(), all.end(), name) != all.end();
    }
    /// The numbers of an entry, column-major.
    Vector get(Text name) const {
        Vector values(detail::get<size_t>(fesra_result_get, handle(), name, nullptr, 0u));
        detail::get<size_t>(fesra_result_get, handle(), name, values.data(), values.size());
        return values;
    }
    /// An entry that is one number.
    double scalar(Text name) const {
        const Vector values = get(name);
        return *detail::sized(name, Input(values), 1);
    }
    std::vector<size_t> shape(Text name) const {
        std::vector<size_t> extents(detail::get<size_t>(fesra_result_shape, handle(), name, nullptr, 0u));
        detail::get<size_t>(fesra_result_shape, handle(), name, extents.data(), extents.size());
        return extents;
    }
    /// Nothing where the entry holds numbers.
    std::optional<std::string> text(Text name) const {
        const char *found = detail::get<const char *>(fesra_result_text, handle(), name);
        return found ? std::optional<std::string>(found) : std::nullopt;
    }

private:
    Result() = default;
};

inline std::vector<std::string> families() { return Result::of(fesra_families).names(); }
inline std::vector<std::string> kinds(Text family) { return Result::of(fesra_kinds, family).names(); }

/// The "parameters", "options" or "results" of a kind, with their defaults.
inline Result kind_list(Text family, Text kind, Text list) { return Result::of(fesra_kind_list, family, kind, list); }

inline Result read_record(Text path) { return Result::of(fesra_record_read, path); }
inline Result read_record(Text path, Text options) { return Result::of(fesra_record_read_with, path, options); }

} // namespace fesra

#endif
