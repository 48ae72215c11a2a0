// The two kinds of log that the 3D-printer firmware Klipper writes.
#pragma once

#include <memory>
#include <span>

#include "log/log.hpp"
#include "log/log_table.hpp"

namespace peddpc::tools {

/// Of klippy.log, or of the heattest.txt from PID_CALIBRATE. Null if the lines are of neither.
/// Their text must outlive the table. Throws InputError.
std::unique_ptr<LogTable> klipper_table(std::span<const Line> lines, const LogSource& source);

}  // namespace peddpc::tools
