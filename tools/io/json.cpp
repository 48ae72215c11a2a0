#include "io/json.hpp"

#include <nlohmann/json.hpp>

namespace peddpc::tools {

// NOLINTNEXTLINE(bugprone-exception-escape): the library's noexcept members assert their state.
struct Json::Value {
  nlohmann::ordered_json json = nlohmann::ordered_json::object();
};

Json::Json() : value_(std::make_unique<Value>()) {}
Json::Json(double number) : Json() {
  value_->json = number;
}
Json::Json(int number) : Json() {
  value_->json = number;
}
Json::Json(const std::string& text) : Json() {
  value_->json = text;
}
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json& Json::add(const std::string& key, const Json& value) {
  value_->json[key] = value.value_->json;
  return *this;
}

std::string Json::dump() const {
  // A path in a message need not be valid UTF-8.
  return value_->json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

Json Json::empty_array() {
  Json array;
  array.value_->json = nlohmann::ordered_json::array();
  return array;
}

void Json::append(const Json& element) {
  value_->json.push_back(element.value_->json);
}

}  // namespace peddpc::tools
