"""What the methods for rock slopes share: planes in space, bolting a block, and falling rocks."""
