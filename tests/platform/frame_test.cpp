#include <gmock/gmock.h>

#include <array>
#include <numeric>

#include "bytes.hpp"

namespace peddpc::hil {
namespace {

using testing::ElementsAre;

std::vector<ByteVector> payloads_in(std::initializer_list<ByteVector> stream) {
  Decoder decoder;
  std::vector<ByteVector> payloads;
  for (const ByteVector& bytes : stream) {
    for (const std::uint8_t byte : bytes) {
      if (const auto frame = decoder.feed(byte)) {
        payloads.emplace_back(frame->payload.begin(), frame->payload.end());
      }
    }
  }
  return payloads;
}

ByteVector counting(int size) {
  ByteVector bytes(size);
  std::iota(bytes.begin(), bytes.end(), std::uint8_t{0x70});
  return bytes;
}

TEST(Frame, HasTheDocumentedLayout) {
  // The CRC is from Python's zlib.crc32.
  EXPECT_THAT(
      encoded({Kind::hello, 0x7D7E0102, ByteVector{8}, /*version*/ 1}),
      ElementsAre(0x7E, 1, 0, 2, 1, 0x7D, 0x5E, 0x7D, 0x5D, 8, 0x1C, 0x2A, 0x42, 0x33, 0x7E));
}

TEST(Frame, CarriesEveryByteUpToTheLimit) {
  const ByteVector largest = counting(kMaxPayload);
  EXPECT_THAT(payloads_in({encoded({Kind::step, 1, {}}), encoded({Kind::step, 2, largest}),
                           encoded({Kind::step, 3, counting(kMaxPayload + 1)}),
                           encoded({Kind::step, 4, counting(1)})}),
              ElementsAre(ByteVector(), largest, counting(1)));
}

TEST(Frame, AnyFlippedBitOrLostByteCostsThatFrameAlone) {
  const ByteVector whole = encoded({Kind::step, 7, counting(16)});
  const ByteVector next = encoded({Kind::step, 8, counting(2)});
  for (int i = 1; i + 1 < static_cast<int>(whole.size()); ++i) {
    ByteVector shorter = whole;
    shorter.erase(shorter.begin() + i);
    EXPECT_THAT(payloads_in({shorter, next}), ElementsAre(counting(2))) << i;
    const ByteVector cut(whole.begin(), whole.begin() + i);
    EXPECT_THAT(payloads_in({cut, next}), ElementsAre(counting(2))) << i;
    for (int bit = 0; bit < 8; ++bit) {
      ByteVector flipped = whole;
      flipped[i] = static_cast<std::uint8_t>(whole[i] ^ (1 << bit));
      EXPECT_THAT(payloads_in({flipped, next}), ElementsAre(counting(2))) << i << ' ' << bit;
    }
  }
}

TEST(Wire, KeepsTheBitsOfNumbersThatAreNotFinite) {
  // A signalling NaN with a payload, −∞ and −0.
  const std::vector<std::uint64_t> bits = {0x7FF0000000000123, 0xFFF0000000000000, 1ULL << 63};
  const ByteVector sent = packed(bits);
  std::array<double, 3> storage{};
  Span<const double> values;
  Reader<double> read(sent, storage);
  read(values);
  ASSERT_TRUE(read.complete());
  EXPECT_EQ(packed(values), sent);
}

TEST(Wire, RefusesTooFewBytesTooManyBytesAndTooLittleStorage) {
  const auto reads = [](const ByteVector& bytes, int capacity) {
    std::vector<float> storage(capacity);
    Span<const float> values;
    Error error;
    Reader<float> read(bytes, storage);
    read(values, error);
    return read.complete() && values[1] == 2 && std::string(error.message()) == "is wrong";
  };
  ByteVector bytes = packed(std::vector<float>{1, 2}, Error("field", "is wrong"));
  EXPECT_TRUE(reads(bytes, 2));
  EXPECT_FALSE(reads(bytes, 1));
  for (auto end = bytes.begin(); end != bytes.end(); ++end) {
    EXPECT_FALSE(reads({bytes.begin(), end}, 2));
  }
  bytes.push_back(0);
  EXPECT_FALSE(reads(bytes, 2));
}

TEST(Wire, StopsAtTheEndOfItsBuffer) {
  std::array<std::uint8_t, 5> buffer{};
  Writer write(buffer);
  write(1, 2);
  EXPECT_FALSE(write.ok());
  EXPECT_THAT(buffer, ElementsAre(1, 0, 0, 0, 0));
}

}  // namespace
}  // namespace peddpc::hil
