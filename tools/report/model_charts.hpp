// The step responses that a controller has learned, beside those of its simple model.
#pragma once

#include "model/model_text.hpp"
#include "report/page.hpp"

namespace peddpc::tools {

Section model_section(const PlantModel& model, const ChannelNames& names);

}  // namespace peddpc::tools
