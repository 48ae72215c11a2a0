// A zip archive of XML files, which is what an .xlsx workbook is.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace peddpc::tools {

/// Names are without their namespace prefixes.
struct XmlTag {
  std::string_view name;
  const char** attributes;  ///< Names and values in turn, and then null.

  /// Empty if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
};

struct XmlHandlers {
  std::function<void(const XmlTag&)> open;
  /// With the element's text, if it has no elements within it. A long text is cut short.
  std::function<void(std::string_view name, std::string_view text)> close{};
};

class XmlArchive {
 public:
  /// The bytes must outlive the archive. All that is read from it may unpack to `max_bytes`.
  XmlArchive(std::string_view bytes, std::string path, std::size_t max_bytes);

  /// Returns false if there is no such file. Throws InputError, or what a handler throws.
  bool read(const std::string& file, const XmlHandlers& handlers);

  [[noreturn]] void refuse_as_damaged() const;

 private:
  std::string path_;
  std::size_t max_bytes_;
  std::size_t unpacked_ = 0;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace peddpc::tools
