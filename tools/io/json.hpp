// A JSON value to print. It keeps the JSON library's large header in one source file.
#pragma once

#include <memory>
#include <string>
#include <vector>

namespace peddpc::tools {

/// Movable but not copyable.
class Json {
 public:
  /// An empty object.
  Json();
  /// A number that is not finite becomes null.
  Json(double number);
  Json(int number);
  Json(const std::string& text);
  template <class T>
  Json(const std::vector<T>& elements) : Json(empty_array()) {
    for (const T& element : elements) append(element);
  }
  Json(Json&& other) noexcept;
  Json& operator=(Json&& other) noexcept;
  ~Json();

  /// Adds a member to an object. Members print in the order in which they were added.
  Json& add(const std::string& key, const Json& value);

  [[nodiscard]] std::string dump() const;

 private:
  struct Value;

  static Json empty_array();
  void append(const Json& element);

  std::unique_ptr<Value> value_;
};

}  // namespace peddpc::tools
