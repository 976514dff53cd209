/** The records on the topics, generated from their Avro schemas, and their encoding. */
@NullMarked
package io.rotorstream.schemas;

import org.jspecify.annotations.NullMarked;
