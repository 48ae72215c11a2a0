// Controllers that leave out the memory of `load`. measure.py reads their sizes from the symbols.
#include "peddpc/controller.hpp"

template <int Channels, int Order>
using Lean =
    peddpc::Controller<peddpc::Auto<Channels, Channels, peddpc::Order<Order>, peddpc::NoLoad>,
                       float>;

Lean<1, 8> lean_1_8;
Lean<1, 24> lean_1_24;
Lean<2, 24> lean_2_24;
