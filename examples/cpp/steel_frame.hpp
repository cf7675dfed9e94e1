// The host of ../c/steel_frame.h in C++: it owns its mesh, assembly, solver and Newton loop. Units: kN, m.
#ifndef STEEL_FRAME_HPP
#define STEEL_FRAME_HPP

#include <functional>

#include <fesra.hpp>

// The numbering of joints, members and variables is that of the C host.
constexpr int JOINTS = 16, MEMBERS = 21, EQUATIONS = 9 * MEMBERS + 36, STEPS = 100;
constexpr int X = 7 * MEMBERS, Y = X + JOINTS, VARIABLES = Y + JOINTS;
constexpr std::array PROPERTY{"E", "fy", "b", "d", "tw", "bf", "tf"};

#include "../c/solver.h"

inline std::string variable_name(int i) {
    return i < X ? PROPERTY[i / MEMBERS] + std::to_string(i % MEMBERS)
                 : (i < Y ? "x" : "y") + std::to_string((i - X) % JOINTS);
}

inline fesra::Vector nominal() {
    fesra::Vector x;
    for (const double property : {2e8, 3e5, 0.02, 0.25, 0.02, 0.25, 0.02}) x.insert(x.end(), MEMBERS, property);
    for (int joint = 0; joint < JOINTS; joint++) x.push_back(5 * (joint / 4));
    for (int joint = 0; joint < JOINTS; joint++) x.push_back(4 * (joint % 4));
    return x;
}

class Frame {
public:
    /// Makes a material point from E, fy and b.
    using Steel = std::function<fesra::Part(fesra::Input)>;
    static fesra::Part built_in(fesra::Input parameters) { return fesra::Part::material("bilinear", parameters); }

    Frame(fesra::Input x, bool with_gradients, const Steel &steel = built_in)
        : du_(with_gradients * EQUATIONS * VARIABLES) {
        for (int member = 0; member < MEMBERS; member++) add_member(member, x, steel);
    }

    /// Takes the next of the STEPS load steps. False if Newton's method fails.
    bool advance() {
        for (int i = 0; i < EQUATIONS; i++) { // The first guess repeats the last increment.
            const double last = std::exchange(before_[i], u_[i]);
            if (step_ > 1) u_[i] += u_[i] - last;
        }
        if (!equilibrate(++step_ / double(STEPS))) return false;
        if (!du_.empty()) differentiate();
        for (Element &element : elements_) element.part.commit();
        return true;
    }

    /// Of the top left joint.
    double drift() const { return u_[equation(3)]; }
    fesra::Input drift_gradient() const { return {&du_.at(equation(3) * VARIABLES), VARIABLES}; }

private:
    struct Element {
        fesra::Part part;
        std::array<int32_t, 6> equations; // -1 where a node is fixed
    };

    static int equation(int joint) { return joint % 4 == 0 ? -1 : 9 * MEMBERS + 3 * (joint - joint / 4 - 1); }

    void add_member(int member, fesra::Input x, const Steel &steel) {
        const int first = member < 12 ? member + member / 3 : member - 11 + (member - 12) / 3;
        const int joints[] = {first, first + (member < 12 ? 1 : 4)};
        const auto of = [&](int property) { return x[property * MEMBERS + member]; };
        const auto section = fesra::Part::section("wide_flange_2d", {of(3), of(4), of(5), of(6)},
                                                  steel({of(0), of(1), of(2)}), "n_web=10 n_flange=2");
        for (int piece = 0; piece < 4; piece++) {
            // Coordinate c of the element is a weighted sum over the member's two joints.
            const auto variable = [&](int c, int side) { return (c % 2 ? Y : X) + joints[side]; };
            const auto weight = [&](int c, int side) { return (side ? piece + c / 2 : 4 - piece - c / 2) / 4.0; };
            std::array<double, 4> ends{};
            for (int c = 0; c < 4; c++)
                for (int side : {0, 1}) ends[c] += weight(c, side) * x[variable(c, side)];
            Element element{fesra::Part::element("displacement_beam_2d", ends, section, "rule=legendre points=4"), {}};
            for (int i = 0; i < 6; i++) {
                const int node = piece + i / 3;
                const int start = node % 4 == 0 ? equation(joints[node / 4]) : 9 * member + 3 * (node - 1);
                element.equations[i] = start < 0 ? -1 : start + i % 3;
            }
            if (!du_.empty()) { // DDM: say which variable moves which parameter.
                constexpr std::array coordinate{"node[0].x", "node[0].y", "node[1].x", "node[1].y"};
                element.part.set_gradients(VARIABLES);
                for (size_t p = 0; p < PROPERTY.size(); p++) element.part.seed(p * MEMBERS + member, PROPERTY[p]);
                for (int c = 0; c < 4; c++)
                    for (int side : {0, 1}) element.part.seed(variable(c, side), coordinate[c], weight(c, side));
            }
            elements_.push_back(std::move(element));
        }
    }

    /// Gravity acts in full from the start; the lateral load rises with `level`.
    static std::array<double, EQUATIONS> load(double level) {
        constexpr double lateral[] = {0, 133, 267, 400};
        std::array<double, EQUATIONS> forces{};
        for (int joint = 1; joint < 4; joint++) forces[equation(joint)] = level * lateral[joint];
        for (int joint = 0; joint < JOINTS; joint++)
            if (joint % 4 != 0) forces[equation(joint) + 1] = joint < 4 || joint >= 12 ? -50 : -100;
        return forces;
    }

    /// Newton's method. It leaves the converged tangent factored, which is the matrix that DDM needs.
    bool equilibrate(double level) {
        for (int iteration = 0; iteration < 50; iteration++) {
            auto residual = load(level);
            for (auto &[part, rows] : elements_) {
                double u[6], force[6], tangent[36];
                for (int i = 0; i < 6; i++) u[i] = rows[i] < 0 ? 0 : u_[rows[i]];
                part.trial(u, force, tangent);
                for (int i = 0; i < 6; i++) {
                    if (rows[i] < 0) continue;
                    residual[rows[i]] -= force[i];
                    for (int j = 0; j < 6; j++)
                        if (rows[j] >= rows[i]) stiffness_->matrix[rows[i]][rows[j]] += tangent[i + 6 * j];
                }
            }
            if (!factor(stiffness_.get())) return false;
            if (std::all_of(residual.begin(), residual.end(), [](double r) { return std::abs(r) < 1e-8; })) return true;
            solve(stiffness_.get(), residual.data(), 1);
            for (int i = 0; i < EQUATIONS; i++) u_[i] += residual[i];
        }
        return false;
    }

    /// DDM: K du = -(the derivative of the resisting force at fixed u), for all gradients at once.
    void differentiate() {
        const auto columns = fesra::Columns::by_equation(EQUATIONS, VARIABLES);
        std::fill(du_.begin(), du_.end(), 0.0);
        for (auto &[part, rows] : elements_) part.add_conditional(rows, {0, VARIABLES}, -1, du_, columns);
        solve(stiffness_.get(), du_.data(), VARIABLES);
        for (auto &[part, rows] : elements_) part.take_unconditional(rows, {0, VARIABLES}, du_, columns);
    }

    std::vector<Element> elements_;
    std::unique_ptr<solver> stiffness_ = std::make_unique<solver>();
    std::array<double, EQUATIONS> u_{}, before_{};
    fesra::Vector du_;
    int step_ = 0;
};

#endif
