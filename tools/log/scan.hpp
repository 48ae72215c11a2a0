// Small steps of reading text from the left. Each shortens the caller's view.
#pragma once

#include <string_view>

namespace peddpc::tools {

inline constexpr std::size_t kNowhere = std::string_view::npos;

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

/// Any character outside ASCII counts, for the sake of °, µ and other alphabets.
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) > 127;
}

constexpr bool is_among(char c, std::string_view characters) {
  return characters.find(c) != kNowhere;
}

/// Whether `word` is one of the space-separated `words`.
constexpr bool is_one_of(std::string_view word, std::string_view words) {
  for (std::size_t start = 0, end = 0; end != kNowhere; start = end + 1) {
    end = words.find(' ', start);
    if (words.substr(start, end - start) == word) return true;
  }
  return false;
}

/// Removes `prefix` if the text starts with it.
inline bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

inline std::string_view take_while(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

/// Removes all before the first of `characters`.
inline std::string_view take_until(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

}  // namespace peddpc::tools
