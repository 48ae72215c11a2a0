#include "log/xml_archive.hpp"

#include <expat.h>
#include <fmt/format.h>
#include <zip.h>

#include <exception>

#include "io/input_error.hpp"
#include "io/text_file.hpp"

namespace peddpc::tools {
namespace {

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

/// Passes Expat's events to the handlers. An exception must not pass through its C code.
struct XmlWalk {
  XML_Parser parser;
  const XmlHandlers& handlers;
  std::string text{};
  int depth = 0;
  std::exception_ptr failure{};

  template <class Action>
  void guarded(const Action& action) {
    try {
      if (!failure) action();
    } catch (...) {
      failure = std::current_exception();
      XML_StopParser(parser, XML_FALSE);
    }
  }

  static void on_open(void* self, const char* name, const char** attributes) {
    auto& walk = *static_cast<XmlWalk*>(self);
    if (++walk.depth > 100) XML_StopParser(walk.parser, XML_FALSE);
    walk.text.clear();
    walk.guarded([&] { walk.handlers.open({local_name(name), attributes}); });
  }

  static void on_close(void* self, const char* name) {
    auto& walk = *static_cast<XmlWalk*>(self);
    --walk.depth;
    if (walk.handlers.close)
      walk.guarded([&] { walk.handlers.close(local_name(name), walk.text); });
  }

  static void on_text(void* self, const char* text, int size) {
    constexpr std::size_t kLongest = 4000;
    auto& walk = *static_cast<XmlWalk*>(self);
    walk.guarded(
        [&] { walk.text.append(text, std::min<std::size_t>(size, kLongest - walk.text.size())); });
  }

  /// No workbook has one, and its entities could unpack to any size.
  static void on_doctype(void* self, const char* /*name*/, const char* /*system*/,
                         const char* /*id*/, int /*subset*/) {
    XML_StopParser(static_cast<XmlWalk*>(self)->parser, XML_FALSE);
  }
};

}  // namespace

std::string_view XmlTag::attribute(std::string_view wanted) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (local_name(pair[0]) == wanted) return pair[1];
  }
  return {};
}

XmlArchive::XmlArchive(std::string_view bytes, std::string path, std::size_t max_bytes)
    : path_(std::move(path)), max_bytes_(max_bytes), archive_(nullptr, zip_discard) {
  zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (archive_) return;
  zip_source_free(source);
  refuse_as_damaged();
}

bool XmlArchive::read(const std::string& file, const XmlHandlers& handlers) {
  zip_stat_t entry;
  if (zip_stat(archive_.get(), file.c_str(), 0, &entry) != 0) return false;
  if (entry.size > max_bytes_ - unpacked_) {
    throw InputError(path_, fmt::format("is over the limit of {} MB when unpacked; keep only the "
                                        "rows and columns that are needed, or save it as CSV",
                                        max_bytes_ / kMegabyte));
  }
  unpacked_ += entry.size;
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> packed(
      zip_fopen_index(archive_.get(), entry.index, 0), zip_fclose);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate(nullptr), XML_ParserFree);
  if (!packed || !parser) refuse_as_damaged();

  // In one piece, since Expat starts a token again with each piece that it spans. Asking for a byte
  // more than is declared finds a false size, and has the checksum tested.
  const auto size = static_cast<int>(entry.size);
  void* const buffer = XML_GetBuffer(parser.get(), size + 1);
  if (buffer == nullptr || zip_fread(packed.get(), buffer, entry.size + 1) != size ||
      zip_fread(packed.get(), static_cast<char*>(buffer) + size, 1) != 0) {
    refuse_as_damaged();
  }
  XmlWalk walk{parser.get(), handlers};
  XML_SetUserData(parser.get(), &walk);
  XML_SetElementHandler(parser.get(), XmlWalk::on_open, XmlWalk::on_close);
  XML_SetCharacterDataHandler(parser.get(), XmlWalk::on_text);
  XML_SetStartDoctypeDeclHandler(parser.get(), XmlWalk::on_doctype);
  const XML_Status status = XML_ParseBuffer(parser.get(), size, 1);
  if (walk.failure) std::rethrow_exception(walk.failure);
  if (status != XML_STATUS_OK) refuse_as_damaged();
  return true;
}

void XmlArchive::refuse_as_damaged() const {
  throw InputError(path_, "is a damaged or incomplete workbook; save or copy it again");
}

}  // namespace peddpc::tools
