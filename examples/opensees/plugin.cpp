// Registers fesra's objects in a running OpenSeesPy. plugin.py loads it. Each function returns NULL or a message.
#include <fesra/opensees.hpp>

bool OPS_addUniaxialMaterial(UniaxialMaterial *);
bool OPS_addSectionForceDeformation(SectionForceDeformation *);
UniaxialMaterial *OPS_getUniaxialMaterial(int);
SectionForceDeformation *OPS_getSectionForceDeformation(int);

namespace {

namespace adapters = fesra::opensees;

/// Hands what `make` returns to the host, which then owns it.
template <class Make, class Add> const char *give(Make make, Add add) {
    thread_local std::string message;
    try {
        auto made = make();
        if (!add(made.get())) return "OpenSees refused it; is the tag taken?";
        static_cast<void>(made.release());
        return nullptr;
    } catch (const std::exception &error) {
        return (message = error.what()).c_str();
    }
}

/// The parts behind tags that were registered here.
template <class Adapter, class Find> std::vector<fesra::Part> parts(Find find, const int *tags, size_t count) {
    std::vector<fesra::Part> found;
    for (const int tag : fesra::Span<const int>(tags, count)) {
        const auto *adapter = dynamic_cast<const Adapter *>(find(tag));
        if (!adapter) throw std::invalid_argument("tag " + std::to_string(tag) + " is not one of fesra's");
        found.push_back(adapter->part());
    }
    return found;
}

} // namespace

extern "C" const char *add_material(int tag, const char *law, const double *parameters, size_t count) {
    return give(
        [&] { return std::make_unique<adapters::Material>(tag, fesra::Part::material(law, {parameters, count})); },
        OPS_addUniaxialMaterial);
}

extern "C" const char *add_section(int tag, const char *kind, const double *parameters, size_t count, const int *tags,
                                   size_t tag_count, const char *options) {
    const auto make = [&] {
        const auto materials = parts<adapters::Material>(OPS_getUniaxialMaterial, tags, tag_count);
        return std::make_unique<adapters::Section>(tag,
                                                   fesra::Part::section(kind, {parameters, count}, materials, options));
    };
    return give(make, OPS_addSectionForceDeformation);
}

extern "C" const char *add_element(int tag, const char *kind, int first, int second, const double *parameters,
                                   size_t count, const int *tags, size_t tag_count, const char *options,
                                   const char *mass) {
    Domain &domain = *OPS_GetDomain();
    const auto make = [&] {
        const auto members = std::string(kind).find("truss") == 0
                                 ? parts<adapters::Material>(OPS_getUniaxialMaterial, tags, tag_count)
                                 : parts<adapters::Section>(OPS_getSectionForceDeformation, tags, tag_count);
        return std::make_unique<adapters::Element>(tag, domain, kind, std::array{first, second},
                                                   fesra::Input(parameters, count), members, options, mass);
    };
    return give(make, [&](Element *element) { return domain.addElement(element); });
}
